// Each workload fills a folder, and gives its contestants, a reset between runs, and a test that the work was done.
import fs from 'node:fs';
import path from 'node:path';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const code = (lines) => times(lines, (n) => `export const item${n} = lookUp(${n}, 'an ordinary argument');\n`).join('');
const BLOCK = '//jeny(widget) register(${WidgetName});\n';
const VALUE = ['-d', 'widget_name:date_picker'];

function write(folder, name, text) {
  fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
  fs.writeFileSync(path.join(folder, name), text);
}

const holds = (folder, name, text) => fs.readFileSync(path.join(folder, name), 'utf8').includes(text);

const plopfile = (actions) =>
  `export default (plop) => plop.setGenerator('widget', ${JSON.stringify({ prompts: [{ type: 'input', name: 'name' }], actions })});`;

function small({ folder, sh, jeny, peer }) {
  times(200, (n) => write(folder, `src/area${n % 10}/file${n}.ts`, code(80)));
  const actions = times(3, (n) => {
    const hygenName = '<%= h.changeCase.pascal(name) %>';
    write(folder, `src/registry${n}.ts`, code(40) + BLOCK);
    write(folder, `src/\${widget_name}${n}.ts.jeny`, '//jeny(widget)\nexport class ${WidgetName} {}\n');
    write(
      folder,
      `_templates/widget/new/file${n}.t`,
      `---\nto: src/<%= name %>${n}.ts\n---\nexport class ${hygenName} {}\n`,
    );
    write(
      folder,
      `_templates/widget/new/line${n}.t`,
      `---\ninject: true\nto: src/registry${n}.ts\nbefore: //jeny\n---\nregister(${hygenName});`,
    );
    return [
      { type: 'add', path: `src/{{name}}${n}.ts`, template: 'export class {{pascalCase name}} {}\n' },
      {
        type: 'modify',
        path: `src/registry${n}.ts`,
        pattern: '//jeny',
        template: 'register({{pascalCase name}});\n//jeny',
      },
    ];
  });
  write(folder, 'plopfile.mjs', plopfile(actions.flat()));
  sh('git init -q && git add -A && git commit -qm start');
  return {
    reset: () => sh('git checkout -q . && git clean -fdq'),
    isDone: () =>
      holds(folder, 'src/date_picker2.ts', 'DatePicker') && holds(folder, 'src/registry2.ts', 'register(DatePicker)'),
    generators: {
      jeny: [...jeny, 's', 'widget', ...VALUE],
      hygen: [peer('hygen'), 'widget', 'new', 'date_picker'],
      plop: [peer('plop'), 'widget', 'date_picker'],
    },
    floors: { 'empty node': [process.execPath, '-e', '0'] },
  };
}

function scaffold({ folder, sh, jeny, peer, scale }) {
  const text = (tag) => `class ${tag} {}\n${code(7)}`.repeat(10);
  times(2000 * scale, (n) => {
    const name = `area${n % 50}/file${n}.ts`;
    write(folder, `for-jeny/${name}`, text('${WidgetName}'));
    write(folder, `for-plop/${name}`, text('{{pascalCase name}}'));
    write(
      folder,
      `_templates/widget/new/${name}.t`,
      `---\nto: out/${name}\n---\n${text('<%= h.changeCase.pascal(name) %>')}`,
    );
  });
  write(
    folder,
    'plopfile.mjs',
    plopfile([{ type: 'addMany', destination: 'out', base: 'for-plop', templateFiles: 'for-plop/**', verbose: false }]),
  );
  return {
    reset: () => sh('rm -rf out'),
    isDone: () => holds(folder, 'out/area49/file1999.ts', text('DatePicker')),
    generators: {
      jeny: [...jeny, 'g', 'for-jeny', 'out', ...VALUE],
      hygen: [peer('hygen'), 'widget', 'new', 'date_picker'],
      plop: [peer('plop'), 'widget', 'date_picker'],
    },
    floors: { 'cp -r': ['cp', '-r', 'for-jeny', 'out'] },
  };
}

function largeProject({ folder, scale }) {
  const text = code(80);
  times(20_000 * scale, (n) => write(folder, `package${n % 40}/area${n % 500}/file${n}.ts`, text));
  return {
    reset: () => times(20, (n) => write(folder, `package${n}/registry.ts`, text + BLOCK)),
    isDone: () => times(20, (n) => holds(folder, `package${n}/registry.ts`, 'register(DatePicker)')).every(Boolean),
  };
}

function largeRepository(setting) {
  const project = largeProject(setting);
  project.reset();
  setting.sh('git init -q && git add -A && git commit -qm start && git tag start');
  return project;
}

function scan(setting) {
  const floors = { 'git grep': ['git', 'grep', '--untracked', '-lF', 'jeny(widget'] };
  return { ...largeRepository(setting), generators: { jeny: [...setting.jeny, 's', 'widget', ...VALUE] }, floors };
}

function walk(setting) {
  return { ...largeProject(setting), generators: { jeny: [...setting.jeny, 's', 'widget', ...VALUE] }, floors: {} };
}

function git(setting) {
  const { sh, jeny, folder } = setting;
  const { isDone } = largeRepository(setting);
  const byHand =
    "git stash -q && git grep -lF 'jeny(widget' | xargs sed -i '$i register(DatePicker);' && git commit -qam widget && git stash pop -q";
  return {
    reset: () => sh("git reset -q --hard start && sed -i '1i // mine' package0/registry.ts package1/area1/file1.ts"),
    isDone: () =>
      isDone() && holds(folder, 'package0/registry.ts', '// mine') && sh('git rev-list --count HEAD') === '2\n',
    generators: { jeny: [...jeny, '--git', 's', 'widget', ...VALUE], 'by hand': ['sh', '-c', byHand] },
    floors: {},
  };
}

export const WORKLOADS = { small, scaffold, scan, walk, git };
