export function greet(name: string): string {
  return `Hello, ${name}, from $<name:title>!`;
}
