const TRIM = { pattern: '^\\s+|\\s+$', with: '' };
const BREAK_AT_CAPITALS = { pattern: '[A-Z]', with: ' $&' };
const TITLE = ['lower', { pattern: '(?<![\\p{L}\\p{N}_])\\p{L}', modifier: 'upper' }];
const LETTERS_AND_DIGITS = { pattern: '[^A-Za-z0-9]', with: '' };
const SPELT_OUT = Object.entries({ '\\.': 'dot', '/': 'slash', ':': 'colon', ',': 'comma', '!': 'bang', '#': 'hash' });

/**
 * Planter's casings differ from jeny's in their corners, so a translation brings them along as the
 * scaffold's own modifiers.
 */
export const PLANTER_MODIFIERS: Record<string, unknown[]> = {
  planter_title: TITLE,
  planter_snake: [
    BREAK_AT_CAPITALS,
    { pattern: '[^A-Za-z0-9 _-]', with: '' },
    { pattern: '[ _-]+', with: '_' },
    { pattern: '^_|_$', with: '' },
    'lower',
  ],
  planter_camel: [
    TRIM,
    { pattern: '(?<=[^A-Za-z0-9])[a-z]', modifier: 'upper' },
    LETTERS_AND_DIGITS,
    { pattern: '^[A-Z]+?(?=[A-Z][a-z]|[^A-Z]|$)', modifier: 'lower' },
  ],
  planter_slug: [
    BREAK_AT_CAPITALS,
    ...SPELT_OUT.map(([pattern, word]) => ({ pattern, with: ` ${word} ` })),
    { pattern: '[^A-Za-z0-9 _-]', with: '' },
    { pattern: '[ -]+', with: '-' },
    { pattern: '^-|-$', with: '' },
    'lower',
  ],
  planter_first_word: [{ pattern: '(?s)[ !,?;:].*', with: '' }],
  planter_class: [TRIM, { pattern: '\\.\\w{2,4}$', with: '' }, ...TITLE, LETTERS_AND_DIGITS],
  planter_float: [
    { pattern: '^[+-]?\\d+$', with: '$&.0' },
    { pattern: '(?<=\\.\\d+?)0+$', with: '' },
  ],
};

const SPELLINGS: [native: string, spellings: string][] = [
  ['lower', 'l low lower lowercase d down downcase'],
  ['upper', 'u up upper uppercase upcase'],
  ['planter_title', 't title c cap capital capitalize'],
  ['planter_snake', 's snake snake_case'],
  ['planter_camel', 'cam camel camel_case camelcase'],
  ['planter_slug', 'sl slug file filename'],
  ['first_letter', 'fl first_letter'],
  ['planter_first_word', 'fw first_word'],
  ['raw', 'f'],
];

/** Planter takes a capitalised spelling, and does nothing with it. */
export function nativeModifier(spelling: string): string | undefined {
  const native = SPELLINGS.find(([, spellings]) => spellings.split(' ').includes(spelling.toLowerCase()))?.[0];
  return native && spelling !== spelling.toLowerCase() ? 'raw' : native;
}

/** The form in which planter keeps a variable's key. */
export function snakeKey(key: string): string {
  return (
    key
      .replace(/[A-Z]/g, ' $&')
      .replace(/[^A-Za-z0-9 _-]/g, '')
      .match(/[^ _-]+/g) ?? []
  )
    .join('_')
    .toLowerCase();
}
