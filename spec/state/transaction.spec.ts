import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { LINE, ROOT, RUN, sandbox } from '../support/sandbox.js';

const FILES = { a: LINE, '${name}.jeny/new.jeny': '#jeny(m)\nnew\n' };
const manager = (steps) => `import fs from 'node:fs';
  const log = (...words) => fs.appendFileSync('../log', words.join(' ') + '\\n');
  export default { stateManager: { stash() {}, commit() {}, reset() {}, unstash() {}, ${steps} } };`;

/** The run dies when all is written. */
async function crashed() {
  const box = sandbox({
    ...FILES,
    b: LINE,
    '../die.mjs': manager("commit() { process.kill(process.pid, 'SIGKILL'); }"),
  });
  const before = box.state();
  expect((await box.jeny(`${RUN} --config ../die.mjs`)).code).toBe(null);
  return { box, before };
}

describe('recovery', () => {
  test('the journal is private, and the next run puts things back first', async () => {
    const { box } = await crashed();
    expect(Object.values(box.tree('../home/.local/state/jeny')).every((entry) => /^\d+00 /.test(entry))).toBe(true);
    expect((await box.ok('s m -d name:next')).err).toMatch(/Recovered from an interrupted run: 3 files/);
    expect([box.read('a'), box.has('hi'), box.litter()]).toEqual([`x next\n${LINE}`, false, []]);
  });

  test('a file edited since is kept, and the saved one is named', async () => {
    const { box } = await crashed();
    const { err } = await box.put({ a: 'mine\n', 'hi/new': 'mine too\n' }).ok('recover');
    expect([box.read('a'), box.read('b'), box.read('hi/new')]).toEqual(['mine\n', LINE, 'mine too\n']);
    expect(box.read(/saved as (.*)/.exec(err)[1])).toBe(LINE);
  });

  test('a dry run only tells of it', async () => {
    const { box, before } = await crashed();
    expect((await box.ok('recover --dry-run')).err).toMatch(/unfinished/);
    expect(box.has('hi/new')).toBe(true);
    await box.ok('recover');
    expect(box.state()).toEqual(before);
  });

  test('a journal of format 1 is read, and one from a newer jeny is left alone', async () => {
    const box = sandbox({ a: `x hi\n${LINE}`, 'hi/new': 'new\n' });
    const journal = fs
      .readFileSync(path.join(ROOT, 'spec/fixtures/journal-1.jsonl'), 'utf8')
      .replaceAll('/PROJECT', box.dir);
    const folder = '../home/.local/state/jeny/runs/0-0-old';
    box.put({ [`${folder}/1`]: LINE, [`${folder}/journal.jsonl`]: journal.replace('"version":1', '"version":2') });
    await box.refuses('recover', /newer jeny/);
    await box.put({ [`${folder}/journal.jsonl`]: journal }).ok('recover');
    expect(Object.keys(box.tree())).toEqual(['a']);
    expect(box.read('a')).toBe(LINE);
  });
});

test('runs at the same time take turns, even from different folders', async () => {
  const box = sandbox({ 'sub/a': LINE });
  await Promise.all(
    ['p', 'q', 'r', 's', 't', 'u'].map((name, i) => box.ok(`s m -d name:${name}`, { cwd: i % 2 ? 'sub' : '.' })),
  );
  expect(box.read('sub/a').split('\n').slice(0, 6).sort().join()).toBe('x p,x q,x r,x s,x t,x u');
});

test('a file that changes between planning and writing is not overwritten', async () => {
  const meddler = `const fs = require('fs'), { appendFileSync } = fs;
    fs.appendFileSync = (...args) => { fs.appendFileSync = appendFileSync; appendFileSync('b', 'mine\\n'); appendFileSync(...args); };`;
  const box = sandbox({ a: LINE, b: LINE, '../meddler.cjs': meddler });
  const { code, err } = await box.jeny(RUN, { node: ['-r', box.at('../meddler.cjs')] });
  expect([code, box.files()]).toEqual([1, { a: LINE, b: `${LINE}mine\n` }]);
  expect(err).toMatch(/b changed while jeny was running/);
});

test('a file where a folder must go fails the real run and the dry run alike', async () => {
  const box = sandbox({ ...FILES, hi: '' });
  await box.refuses(RUN, /hi is not a folder/);
  await box.refuses(`${RUN} --dry-run`, /hi is not a folder/);
});

test('a closed pipe does not stop the run', () => {
  const box = sandbox({ 's/jeny.yml': 'intro: Hello\nbefore: [sleep 0.2, echo loud]\noutro: Bye', 's/a': 'a' });
  box.sh(`{ '${process.execPath}' '${ROOT}/bin/jeny.cjs' g s out --trust; echo $? > code; } | true`);
  expect([box.read('code'), box.read('out/a')]).toEqual(['0\n', 'a']);
});

test('a home that cannot be written does not stop a run', async () => {
  const box = sandbox({ a: LINE });
  await box.ok(RUN, { env: { HOME: '/dev/null/home' } });
  expect(box.read('a')).toBe(`x hi\n${LINE}`);
});

describe("a state manager of one's own", () => {
  const logging = `async stash(state) { state.id = 7; log('stash'); }, reset: (changed) => log('reset', changed.length),
    unstash: (state) => log('unstash', state.id),`;

  test('success is stash, commit, unstash, with absolute paths and one state', async () => {
    const box = sandbox({
      ...FILES,
      'jeny.config.mjs': manager(`${logging} commit: (changed) => log('commit', ...changed)`),
    });
    await box.ok(RUN);
    expect(box.read('../log')).toBe(`stash\ncommit ${box.at('a')} ${box.at('hi/new')}\nunstash 7\n`);
  });

  test('a failure is reset, then unstash', async () => {
    const box = sandbox({ ...FILES, 'jeny.config.mjs': manager(`${logging} commit() { throw new Error('no way'); }`) });
    await box.refuses(RUN, /commit failed: no way/);
    expect(box.read('../log')).toBe('stash\nreset 2\nunstash 7\n');
  });

  test('what its stash changes is planned on anew', async () => {
    const box = sandbox({
      a: `mine\n${LINE}`,
      'jeny.config.mjs': manager(`stash: () => fs.writeFileSync('a', ${JSON.stringify(LINE)})`),
    });
    await box.ok(RUN);
    expect(box.read('a')).toBe(`x hi\n${LINE}`);
  });

  test('a signal ends a step that would wait for ever', async () => {
    const commit =
      "commit: () => new Promise(() => { setInterval(() => {}, 1000); process.kill(process.pid, 'SIGINT'); })";
    const box = sandbox({ ...FILES, 'jeny.config.mjs': manager(`${logging} ${commit}`) });
    await box.refuses(RUN, /Interrupted/, { code: 130 });
    expect(box.read('../log')).toBe('stash\nreset 2\nunstash 7\n');
  });

  test('one that lacks a step is refused', () =>
    sandbox({ ...FILES, '.jenyrc': 'stateManager: ./m.mjs', 'm.mjs': 'export function stash() {}' }).refuses(
      RUN,
      /\.jenyrc:1.*lacks commit, reset, unstash/,
    ));
});
