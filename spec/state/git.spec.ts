import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { LINE, sandbox } from '../support/sandbox.js';

const RUN = '--git s m -d name:hi';
const FILES = { a: `top\n${LINE}`, other: '1\n', '${name}.jeny': '#jeny(m)\nnew\n' };
const status = (box) => box.sh('git status --porcelain');
const committed = (box) => box.sh('git show --name-only --format= -z').split('\0').filter(Boolean);

function dirty(files = {}) {
  const box = sandbox().commit({ ...FILES, ...files });
  box.sh(
    'echo old >> other; git stash -q; echo 2 >> other; sed -i "1i staged" a; git add -A; echo 3 >> other; echo n > n; git add -N n',
  );
  return box.put({ a: `staged\ntop\nmine\n${LINE}`, untracked: 'u\n' });
}

describe('the commit', () => {
  test('holds the generated lines only, and all other work stays as it was', async () => {
    const box = dirty();
    const before = [status(box), box.sh('git stash list'), fs.statSync(box.at('other')).mtimeMs];
    await box.ok(RUN);
    expect(committed(box)).toEqual(['a', 'hi']);
    expect(box.sh('git show HEAD:a :a')).toBe(`top\nx hi\n${LINE}staged\ntop\nx hi\n${LINE}`);
    expect(box.read('a')).toBe(`staged\ntop\nmine\nx hi\n${LINE}`);
    expect([status(box), box.sh('git stash list'), fs.statSync(box.at('other')).mtimeMs]).toEqual(before);
    expect(box.litter()).toEqual([]);
  });

  test('is named after the arguments as typed, or by -m, and obeys GIT_* variables', async () => {
    const box = sandbox().commit({ "-my [f]ile's *": LINE, ':colon': LINE });
    await box.ok(['--git', 's', 'm', '-d', "name:it's $(touch pwned)"], { env: { GIT_AUTHOR_NAME: 'From Env' } });
    await box.ok(['--git', 's', 'm', '-d', 'name:two', '-m', '# Two']);
    expect(box.sh('git log -2 --format="%an: %s"')).toBe(
      "Tester: # Two\nFrom Env: jeny --git s m -d name:it's $(touch pwned)\n",
    );
    expect(status(box)).toBe('');
  });

  test('is not made when nothing changes', async () => {
    const box = sandbox().commit({ a: `x hi\n${LINE}` });
    await box.ok(RUN);
    expect(box.sh('git rev-list --count HEAD')).toBe('1\n');
  });

  test('leaves out uncommitted blocks, ignored files and submodules, with notes', async () => {
    const box = sandbox()
      .commit({ s: LINE }, '../library')
      .commit({ ...FILES, '.gitignore': 'hi\n' });
    box.sh('git -c protocol.file.allow=always submodule -q add ../library sub; git commit -qm sub');
    box.put({ draft: LINE });
    const { err } = await box.ok(`${RUN} . sub`);
    expect(committed(box)).toEqual(['a']);
    expect([box.read('draft'), box.read('sub/s'), box.read('hi')]).toEqual([`x hi\n${LINE}`, `x hi\n${LINE}`, 'new\n']);
    expect(err.split('\n').filter(Boolean).sort()).toEqual([
      'note: Left out of the commit (git ignores it): hi',
      'note: Left out of the commit (in a submodule or outside the repository): sub/s',
      'note: Left out of the commit (what was changed exists only in uncommitted work): draft',
    ]);
  });

  test('leaves out an earlier uncommitted instance, a mode change, and edits hidden from git', async () => {
    const box = sandbox().commit({ a: LINE, hidden: LINE });
    await box.ok('s m -d name:first');
    box.sh('chmod +x a; git update-index --assume-unchanged hidden');
    await box.ok(RUN);
    expect(box.sh('git show HEAD:a HEAD:hidden')).toBe(`x hi\n${LINE}x hi\n${LINE}`);
    expect(box.read('hidden')).toBe(`x first\nx hi\n${LINE}`);
    expect(box.sh('git ls-files -v; git diff --summary')).toBe('H a\nh hidden\n mode change 100644 => 100755 a\n');
  });

  test('keeps uncommitted lines even when --force replaces their file', async () => {
    const box = sandbox({ '../s/a': 'new\n' }).commit({ a: 'old\n' }).put({ a: 'old\nmine\n' });
    await box.ok('--git g ../s --force');
    expect([box.sh('git show HEAD:a'), box.read('a')]).toEqual(['new\n', 'new\nmine\n']);
  });

  test("never glues a line to the user's last one", async () => {
    const box = sandbox({ '../s/a': 'a\nb\nc\n' }).commit({ a: 'a\nb\n' }).put({ a: 'a\nmine' });
    await box.ok('--git g ../s --force');
    expect(box.read('a')).toBe('a\nmine\nc\n');
  });

  test('takes what a hook reformats, and the hook never sees the stashed work', async () => {
    const box = dirty().script('.git/hooks/pre-commit', '! grep -q mine a && sed -i s/^x/X/ a && git add a');
    await box.ok(RUN);
    expect(box.sh('git show HEAD:a :a')).toBe(`top\nX hi\n${LINE}staged\ntop\nX hi\n${LINE}`);
    expect(box.read('a')).toBe(`staged\ntop\nmine\nX hi\n${LINE}`);
  });
});

describe('a failure leaves HEAD, index, work tree and stash list as they were', () => {
  test.each([
    ['a hook that rejects', (box) => box.script('.git/hooks/pre-commit', 'echo lint says no; exit 1'), /lint says no/],
    ['a silent hook', (box) => box.script('.git/hooks/commit-msg', 'exit 1'), /hook/],
    ['a failing signer', (box) => box.sh('git config commit.gpgsign true; git config gpg.program false'), /sign/],
    ['no identity', (box) => box.put({ '../home/.gitconfig': '[user]\nuseConfigOnly = true\n' }), /who you are/],
    ['a held index', (box) => box.put({ '.git/index.lock': '' }), /index\.lock/],
    [
      'an index that is taken during the commit',
      (box) => box.script('.git/hooks/post-commit', 'touch .git/index.lock'),
      /index\.lock/,
    ],
  ])('%s', async (_, arrange, message) => {
    const box = dirty();
    arrange(box);
    await box.refuses(RUN, message);
    expect(box.litter()).toEqual([]);
  });

  test('with --no-stash too', () =>
    dirty().script('.git/hooks/pre-commit', 'exit 1').refuses(`${RUN} --no-stash`, /hook/));

  test.each([
    ['INT', 130, 'pre-commit'],
    ['TERM', 143, 'post-commit'],
    ['HUP', 129, 'commit-msg'],
  ])('SIG%s', (signal, code, hook) =>
    dirty()
      .script(`.git/hooks/${hook}`, `kill -${signal} $(cat ../pid); sleep 2`)
      .refuses(RUN, /Interrupted/, { code, exposePid: true }),
  );
});

describe('flags and settings', () => {
  test('--no-commit leaves the result unstaged', async () => {
    const box = sandbox().commit(FILES);
    await box.ok(`${RUN} --no-commit`);
    expect(status(box)).toBe(' M a\n?? hi\n');
  });

  test('stash: false commits the touched files as they stand', async () => {
    const box = dirty({ '.jenyrc': 'stateManager: git\nstash: false' });
    await box.ok('s m -d name:hi');
    expect(box.sh('git show HEAD:a')).toBe(`staged\ntop\nmine\nx hi\n${LINE}`);
    expect(status(box)).toBe(' A n\nMM other\n?? untracked\n');
  });

  test('the flag wins over the config, and the config over the environment', async () => {
    const box = sandbox().commit({ a: LINE });
    const env = { JENY_STATE_MANAGER: 'git' };
    await box.ok('s m -d name:p', { env });
    await box.ok('s m -d name:q --no-git', { env });
    await box.put({ '.jenyrc': 'stateManager: none' }).ok('s m -d name:r', { env });
    expect(box.sh('git show HEAD:a')).toBe(`x p\n${LINE}`);
    await box.put({ '.jenyrc': 'stateManager: gti' }).refuses('s m -d name:s', /\.jenyrc:1.*Did you mean "git"/);
  });
});

describe('repositories of every kind', () => {
  test('a subfolder of a linked worktree on a detached HEAD', async () => {
    const box = sandbox().commit({ 'sub/a': LINE });
    box.sh('git worktree add -q --detach ../linked');
    await box.ok(RUN, { cwd: '../linked/sub' });
    expect(box.sh('cd ../linked; git show HEAD:sub/a; git status --porcelain')).toBe(`x hi\n${LINE}`);
  });

  test('before the first commit, with staged work', async () => {
    const box = sandbox({ '../s/a': '${name}\n', mine: 'm' });
    box.sh('git init -q; git add mine');
    await box.ok('--git g ../s -d name:hi');
    expect([committed(box), status(box)]).toEqual([['a'], 'A  mine\n']);
  });

  test('core.autocrlf and a filter', async () => {
    const box = sandbox();
    box.sh(
      'git init -q; git config core.autocrlf true; git config filter.rot.clean "tr a-y b-z"; git config filter.rot.smudge "tr b-z a-y"',
    );
    const crlf = (text) => text.replaceAll('\n', '\r\n');
    box
      .commit({ '.gitattributes': 'rot filter=rot -text\n', crlf: crlf(LINE), rot: LINE })
      .put({ crlf: crlf(`staged\n${LINE}`), rot: `mine\n${LINE}` });
    box.sh('git add crlf');
    await box.ok(RUN);
    expect(box.sh('git show HEAD:crlf :crlf; git cat-file --filters HEAD:rot')).toBe(
      `x hi\n${LINE}staged\nx hi\n${LINE}x hi\n${LINE}`,
    );
    expect([box.read('crlf'), status(box)]).toEqual([crlf(`staged\nx hi\n${LINE}`), 'M  crlf\n M rot\n']);
  });

  test('the repository is the one that holds the changed files, however many', async () => {
    const files = Object.fromEntries(Array.from({ length: 2000 }, (_, i) => [`s/d${i % 9}/${i}`, '${name}']));
    const box = sandbox(files).commit({}, '../elsewhere');
    await box.ok('--git g s ../elsewhere/app -d name:hi');
    expect(box.sh('cd ../elsewhere; git status --porcelain; git ls-tree -r HEAD | wc -l').trim()).toBe('2000');
  });

  test('no repository is refused, but generate goes without when git was only configured', async () => {
    const box = sandbox({ ...FILES, 's/b': 'b' });
    const env = { JENY_STATE_MANAGER: 'git' };
    await box.refuses('s m -d name:hi', /not in a git repository/, { env });
    await box.refuses('--git g s out', /not in a git repository/);
    await box.ok('g s out', { env });
    expect(box.files('out')).toEqual({ b: 'b' });
  });

  test('no git is refused', () =>
    sandbox()
      .commit(FILES)
      .refuses(RUN, /git is not installed/, { env: { PATH: '/nowhere' } }));

  test.each(['merge', 'rebase', 'cherry-pick', 'revert'])(
    'a %s under way is refused, in a dry run too',
    async (operation) => {
      const box = sandbox().commit(FILES);
      box.sh(
        `git checkout -qb side; echo s > other; git commit -qam s; git checkout -q main; echo m > other; git commit -qam m; git ${operation} side || true`,
      );
      await box.refuses(RUN, `A ${operation} is under way`);
      await box.refuses(`${RUN} --dry-run`, `A ${operation} is under way`);
    },
  );
});

describe('what happens meanwhile', () => {
  test('an edit that is saved during a hook, on lines with uncommitted work, is kept aside', async () => {
    const box = sandbox()
      .commit(FILES)
      .put({ a: `top mine\n${LINE}` })
      .script('.git/hooks/pre-commit', 'sed -i "s/top/top NEW/" a; echo careful');
    const { out, err } = await box.ok(RUN);
    expect([box.read('a'), box.read(/saved as (.*)/.exec(err)[1])]).toEqual([
      `top mine\nx hi\n${LINE}`,
      `top NEW\nx hi\n${LINE}`,
    ]);
    expect(out).toContain('careful');
  });

  test.each(['TERM', 'KILL'])('after SIG%s no hook lives on to overwrite what was put back', async (signal) => {
    const box = dirty().script(
      '.git/hooks/pre-commit',
      `sleep 0.3; kill -${signal} $(cat ../pid); until [ -e ../go ]; do sleep 0.05; done; echo late > a`,
    );
    const before = box.state();
    await box.jeny(RUN, { exposePid: true });
    await box.ok('recover');
    box.sh('touch ../go; sleep 0.3');
    expect(box.state()).toEqual(before);
  });

  test('a hook that unstages the files and then rejects is a rejection', () =>
    dirty()
      .script('.git/hooks/pre-commit', 'git reset -q HEAD; echo secret found; exit 1')
      .refuses(RUN, /secret found/));

  test('recovery after a later commit brings the index up to date, and keeps what was staged since', async () => {
    const box = sandbox()
      .commit({ ...FILES, b: LINE })
      .script('.git/hooks/post-commit', 'rm "$0"; kill -KILL $(cat ../pid)');
    await box.jeny(RUN, { exposePid: true });
    box.sh('echo z >> other; git commit -qm mine other; echo staged >> b; git add b');
    await box.ok('recover');
    expect([status(box), box.sh('git show :b')]).toEqual(['M  b\n', `x hi\n${LINE}staged\n`]);
  });
});

describe('the commit never takes', () => {
  test.each([
    ['the place of a staged file', 'echo staged > n; git add n; rm n'],
    [
      'the place of an uninitialised submodule',
      'mkdir n; git update-index --add --cacheinfo 160000,$(git rev-parse HEAD),n; git commit -qm sub',
    ],
  ])('%s', async (_, arrange) => {
    const box = sandbox({ '../s/n/x': '', '../s/y': '' }).commit({ a: '' });
    box.sh(arrange);
    const entry = box.sh('git ls-files -s n');
    expect((await box.ok('--git g ../s')).err).toMatch(/Left out of the commit .*: n\/x/);
    expect([committed(box), box.sh('git ls-files -s n'), box.has('n/x')]).toEqual([['y'], entry, true]);
  });

  test('a file that the run itself has git ignore', async () => {
    const box = sandbox({ '../s/.gitignore': '.env', '../s/.env': '' }).commit();
    await box.ok('--git g ../s app');
    expect(committed(box)).toEqual(['app/.gitignore']);
  });

  test('a second copy of an instance that was deleted by hand', async () => {
    const box = sandbox()
      .commit({ a: `x hi\n${LINE}` })
      .put({ a: LINE });
    await box.ok(RUN);
    expect([box.sh('git show HEAD:a'), status(box)]).toEqual([`x hi\n${LINE}`, '']);
  });

  test("the user's pending message, and plumbing sees a clean tree", async () => {
    const box = sandbox().commit({ 'sub/a': LINE }).put({ '.git/SQUASH_MSG': 'draft' });
    await box.ok(RUN, { cwd: 'sub', env: { GIT_GLOB_PATHSPECS: '1', GIT_DIR: '../.git', GIT_WORK_TREE: '..' } });
    expect([box.read('.git/SQUASH_MSG'), box.sh('git diff-index HEAD'), committed(box)]).toEqual([
      'draft',
      '',
      ['sub/a'],
    ]);
  });
});
