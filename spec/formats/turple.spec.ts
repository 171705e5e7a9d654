import { expect, test } from 'vitest';
import { sandbox } from '../support/sandbox.js';
import { generated } from './support.js';

test('the worked examples, with an empty Turplefile', async () => {
  const first = {
    Turplefile: '',
    '[APP.NAME]/hi.txt.turple': '<>app.name<> <>App<> <>v2<>\n',
    'raw.txt': '<>app.name<>\n',
  };
  expect((await generated(first, ['app.name:Kite'])).files).toEqual({
    'Kite/hi.txt': 'Kite <>App<> <>v2<>\n',
    'raw.txt': '<>app.name<>\n',
  });
  const second = {
    Turplefile: ":configuration:\n  file_ext: tpl\n  content_regex: '\\{\\{([a-z/]+)\\}\\}'\n  content_separator: /",
    'a.md.tpl': '{{who/first}}!\n',
  };
  expect((await generated(second, ['who.first:Ada'])).files).toEqual({ 'a.md': 'Ada!\n' });
});

test("data comes from the home's and the template's Turplefile, as Ruby reads it, and the target wins", async () => {
  const template = {
    Turplefile: 'data: {class: Own, my_n: 010, v: 1.10, on: yes}\nconfiguration: {destination: elsewhere}',
    'a.turple': '<>class<> <>my_n<> <>v<> <>who<>',
    'jeny.x.jeny': '${who}',
  };
  const { files, err } = await generated(template, [], {
    home: { Turplefile: 'data: {who: Home Body, class: Home}' },
    existing: { a: 'old' },
  });
  expect(files).toEqual({ a: 'Own 8 1.1 Home Body', 'jeny.x.jeny': '${who}' });
  expect(err).toMatch(/Turplefile:2: configuration\.destination is not carried over/);
});

test("a token in an empty folder's name is asked for, and the target's Turplefile answers", async () => {
  const box = sandbox({ 'tpl/Turplefile': '' });
  box.sh("mkdir 'tpl/[DIR]'");
  await box.refuses('g tpl out', /no value for dir/);
  await box.put({ 'out/Turplefile': ':data: {:dir: logs}' }).ok('g tpl out');
  expect(Object.keys(box.tree('out'))).toEqual(['Turplefile', 'logs']);
});

test('SOURCE##NAME, a name in a source, and a generated project', async () => {
  const box = sandbox({
    'all/web/site/Turplefile': '',
    'all/web/site/a.turple': '<>x<>',
    'old/Turplefile': "template: site\ncreated_on: '2020-01-01'\ndata: {x: old}",
  });
  box.put({ '../home/Turplefile': `sources: {mine: ${box.at('all')}}` });
  for (const [index, source] of ['mine##site', 'all##site', 'site', 'old'].entries()) {
    await box.ok(`g ${source} out${index} -d x:new`);
    expect(box.files(`out${index}`)).toEqual({ a: 'new' });
  }
  await box.refuses('g mine##sight out', /It has: site/);
});
