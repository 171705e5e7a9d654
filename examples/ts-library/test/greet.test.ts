import { expect, test } from 'vitest';
import { greet } from '../src/index.js';

test('greet names the visitor', () => {
  expect(greet('world')).toBe('Hello, world, from $<name:title>!');
});
