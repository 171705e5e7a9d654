import { expect, test } from 'vitest';
import { sandbox, under } from '../support/sandbox.js';
import { generated } from './support.js';

test('the worked examples', async () => {
  const config =
    'params:\n  app: {type: text}\n  db: {type: select, list: [my, pg], default: pg}\n  ci: {type: yesno, default: yes}';
  const template = {
    'config.yml': config,
    'base/%{app}.txt': '%{app} is 100%% %%{ok}\n',
    'base/a': 'base',
    'db=pg/a': 'pg',
    'ci=yes/a': 'ci',
    'ci=no/b': 'b',
  };
  expect((await generated(template, ['app=kite'])).files).toEqual({ 'kite.txt': 'kite is 100% %{ok}\n', a: 'ci' });
});

test('tokens pad and truncate, and jeny tags are text', async () => {
  const template = {
    'base/a': '[%6{app_name}][%-6{app_name}][%.2{app_name}][%2{app_name}][%<app_name>s] ${app_name} 5%\n',
  };
  expect((await generated(template, ['app_name=MyAp'])).files.a).toBe(
    '[  MyAp][MyAp  ][My][MyAp][MyAp] ${app_name} 5%\n',
  );
});

test.each([
  ['\n50% off', /base\/a:2: a lone %/],
  ['%{other}', /base\/a:1: %\{other\} is not among/],
])('%j is an error', (text, message) =>
  sandbox(under('tpl', { 'config.yml': 'params: {a: {type: text, default: x}}', 'base/a': text })).refuses(
    'g tpl out',
    message,
  ),
);

test('Ruby is translated or asked for, never run', async () => {
  const config = `params:
    name: {type: text}
    up: {type: ruby, code: 'input[:name].upcase'}
    cap: {type: ruby, code: 'input[:name].capitalize'}
    fixed: {type: ruby, code: '"a b"'}
    year: {type: ruby, code: Time.now.year}
    century: {type: ruby, code: "Time.now.strftime('%C')"}
    odd: {type: ruby, code: '\`touch pwned\`'}
    skipped: {type: text, condition: name=other}`;
  const { files, err } = await generated(
    { 'config.yml': config, 'base/a': '%{up} %{cap} %{fixed} %{year} %{century} %{odd}' },
    ['name=my App', 'odd=o'],
  );
  expect(files).toEqual({ a: `MY APP My app a b ${new Date().getFullYear()} 20 o` });
  expect(err).toMatch(/config\.yml:8: params\.odd\.code .*`touch pwned`/);
});

test('binaries match by name, commands run in the target, and skipping spares only conflicts', async () => {
  const config =
    'binaries: [raw.css]\nintro: g`Hello`\nparams: {a: {type: text}}\nbefore: {Fail: exit 1}\nafter: {"Log %{a}": "echo %{a} > log"}';
  const template = { 'config.yml': config, 'base/%{a}/raw.css': '100%;', 'base/kept': 'new', 'base/z': 'z' };
  const { files, out } = await generated(template, ['a=x; y', '--trust', '--skip-existing'], {
    existing: { kept: 'mine' },
  });
  expect(files).toEqual({ 'x; y/raw.css': '100%;', kept: 'mine', z: 'z', log: 'x; y\n' });
  expect(out).toMatch(/^Hello$.*^Log x; y$/ms);
});

test.each([
  [['base/a', 'README.md', 'LICENSE', '.github/x'], 'rigit'],
  [['base/a', 'db=pg/a', 'Gemfile'], 'rigit'],
  [['base/a', 'src/b'], 'jeny'],
  [['base/a', 'Makefile'], 'jeny'],
  [['base/a', 'config.yml'], 'jeny'],
  [['base/a', 'jeny.yml', '_planter.yml'], 'jeny'],
])('%j is %s', async (names, format) => {
  const box = sandbox(Object.fromEntries(names.map((name) => [`tpl/${name}`, ''])));
  expect((await box.json('info tpl')).format).toBe(format);
  expect((await box.json('info tpl --format jeny')).format).toBe('jeny');
});

test("names in rigit's and planter's libraries resolve after jeny's own", async () => {
  const box = sandbox(
    under('../home', {
      '.rigs/gem/base/a': 'rig',
      '.rigs/both/base/a': '',
      '.config/planter/templates/site/_planter.yml': '',
    }),
  );
  await box.ok('library new both');
  expect((await box.json('library list')).scaffolds.map(({ name, format }) => `${name} ${format}`)).toEqual([
    'both jeny',
    'gem rigit',
    'site planter',
  ]);
  await box.ok('g gem out');
  expect(box.files('out')).toEqual({ a: 'rig' });
});
