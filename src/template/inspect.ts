import { snake } from './casing.js';
import type { Modifiers } from './modifiers.js';
import type { Node, Template } from './parser.js';
import { strayModifier } from './render.js';
import type { Tag } from './tokenizer.js';
import { keyId } from './variables.js';

export interface Use {
  route: string[];
  offset: number;
  /** A condition or a default copes without the value. */
  optional: boolean;
  tag?: Tag;
}

/** Every mention of a variable, but for those of a loop's own item and of `_`, which stands for nothing. */
export function usesIn(template: Template): Use[] {
  const uses: Use[] = [];
  const visit = (nodes: readonly Node[], bound: readonly string[]): void => {
    const add = (use: Use): void => {
      if (!bound.includes(keyId(use.route[0] ?? ''))) uses.push(use);
    };
    for (const node of nodes) {
      if (node.kind === 'tag') {
        const fallbacks = node.modifiers.flatMap(({ fallback }) => (fallback ? [fallback] : []));
        add({ route: node.route, offset: node.start, optional: fallbacks.length > 0, tag: node });
        visit(fallbacks.flat(), bound);
      } else if (node.kind === 'for') {
        add({ route: node.list, offset: node.start, optional: false });
        visit(node.body, [...bound, keyId(node.item)]);
      } else if (node.kind === 'if') {
        for (const { condition, body } of node.branches) {
          for (const route of condition?.routes ?? []) add({ route, offset: node.start, optional: true });
          visit(body, bound);
        }
      }
    }
  };
  visit(template.nodes, ['_']);
  return uses;
}

/** Leaves out what only looks like a tag, such as `${env:HOME}`. */
export function variableUsesIn(template: Template, modifiers?: Modifiers): Use[] {
  return usesIn(template).filter(({ tag }) => !tag || !strayModifier(tag, modifiers));
}

/** The snake-case names of these variables, once each. `${opname}` and `${OpName}` give `op_name`. */
export function namesOf(routes: readonly (readonly string[])[]): string[] {
  const names = new Map<string, string>();
  for (const route of routes) {
    const name = route.map((key) => (/^_|_$/.test(key) ? key : snake(key))).join('.');
    const id = routeId(route);
    if (name.length > (names.get(id)?.length ?? -1)) names.set(id, name);
  }
  return [...names.values()];
}

export function routeId(route: readonly string[]): string {
  return route.map(keyId).join('.');
}

/** The fixed text around the tags of a template without logic: `use ${name};` gives `use ` and `;`. */
export function fixedParts(template: Template): string[] {
  const parts = [''];
  for (const node of template.nodes) {
    if (node.kind === 'text') parts.push(parts.pop() + template.text.slice(node.start, node.end));
    else parts.push('');
  }
  return parts;
}

/** What stands for the tags in `text`, if it has the shape that `parts` describe. */
export function matchShape(parts: readonly string[], text: string): string | undefined {
  const [prefix = '', suffix = ''] = [parts[0], parts.at(-1)];
  if (parts.length === 1) return text === prefix ? '' : undefined;
  if (text.length <= prefix.length + suffix.length || !text.startsWith(prefix) || !text.endsWith(suffix))
    return undefined;
  const middle = text.slice(prefix.length, text.length - suffix.length);
  let at = 0;
  for (const part of parts.slice(1, -1)) {
    const found = middle.indexOf(part, at);
    if (found < 0) return undefined;
    at = found + part.length;
  }
  return middle;
}
