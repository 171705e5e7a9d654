import { parse } from '../../src/template/parser.js';
import { render } from '../../src/template/render.js';
import { variablesFrom } from '../../src/values/data.js';

export function fill(text, data = {}, { tags, ...options } = {}) {
  return render(parse(text, { file: 'a', line: 1, tags }), {
    variables: variablesFrom(data, () => 'data'),
    ...options,
  });
}
