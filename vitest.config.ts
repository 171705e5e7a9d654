import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test: {
    include: ['spec/**/*.spec.ts'],
    setupFiles: ['spec/support/environment.ts'],
    testTimeout: mode === 'fuzz' ? 1_800_000 : 300_000,
  },
}));
