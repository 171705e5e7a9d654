import { expect, test } from 'vitest';
import { sandbox } from '../support/sandbox.js';
import { generated } from './support.js';

const CONFIG = 'jumpstart_config/tpl.yml';
const replacing = (path, symbols = ':project_name: x') => `- :target_path: ${path}\n  :symbols: {${symbols}}\n`;

test('the worked examples', async () => {
  const template = {
    [CONFIG]: `:replace_strings:\n${replacing('/lib/project_name.rb')}`,
    '_L._app.rb': 'b\nend\n',
    '_4._notes': 'X\n',
    'lib/project_name.rb': 'PROJECT_NAME_CLASS PROJECT_NAME project_name',
  };
  const { files } = await generated(template, ['--force'], {
    existing: { 'app.rb': 'a\nend\n', notes: 'a\n' },
    name: 'tide_Log',
  });
  expect(files).toEqual({
    'app.rb': 'a\nb\nend\n',
    notes: 'a\n\n\nX\n',
    'lib/tide_Log.rb': 'Tide_log tide_Log project_name\n',
  });
});

test('whole files, appends and inserts build on each other, and a marker is only a prefix', async () => {
  const template = {
    [CONFIG]: '',
    a: '1\n\n',
    '_L._a': 'last',
    '_._a': 'more\n\n',
    '_10._a': 'ten',
    '_2._a': 'two',
    '_3._.env': 'x',
    'not_._marked': '${x}',
    '_._dir/a': '',
  };
  expect((await generated(template)).files).toEqual({
    a: '1\ntwo\n\nlast\n\n\n\n\n\n\nten\n',
    '.env': '\n\nx\n',
    'not_._marked': '${x}',
    '_._dir/a': '',
  });
});

test('the steps run in their order, and a rename stays inside the project', async () => {
  const config = `:run_after_string_replace: [cat kite/a-b.html.erb > seen]
:replace_strings:
${replacing('project_name/a-b.html.erb', ":project_name: x, :db: 'pg$1\\0'")}${replacing('missing')}
:run_after_jumpstart: ['ls > project_name/listing; mv project_name/listing .; echo DB >> project_name/a-b.html.erb', 'false']
:remove_files: [/junk, project_name]
:run_after_install_command: [touch junk]
:install_command: mkdir
:install_command_args: -p
:install_path: /elsewhere`;
  const { files, err } = await generated({ [CONFIG]: config, 'project_name/a-b.html.erb': 'PROJECT_NAME\n' }, [
    '--trust',
  ]);
  expect(files).toEqual({ 'kite/a-b.html.erb': 'kite\npg$1\\0\n', seen: 'kite\npg$1\\0\n', listing: 'project_name\n' });
  expect(err).toMatch(/tpl\.yml:\d+: install_path is not carried over/);
});

test('the nginx and hosts edits are printed', async () => {
  const { out } = await generated({
    [CONFIG]: ':local_nginx_conf: /etc/nginx/nginx.conf',
    'jumpstart_config/nginx.local.conf': 'server_name PROJECT_NAME.local;',
    a: '',
  });
  expect(out).toMatch(/\/etc\/nginx\/nginx\.conf.*server_name kite\.local;.*127\.0\.0\.1 kite\.local/s);
});

test('an existing project, a short name and line 0 are refused', async () => {
  const box = sandbox({ [`tpl/${CONFIG}`]: '', 'tpl/a': '', 'kite/mine': '' });
  await box.refuses('g tpl kite', /kite already exists/);
  await box.refuses('g tpl ab', /project_name must match/);
  await box.put({ 'tpl/_0._a': '' }).refuses('g tpl fresh', /lines count from 1/);
});
