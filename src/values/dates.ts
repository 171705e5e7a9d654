import { parse } from 'chrono-node/en';
import strftime from 'strftime';
import type { Converted } from './convert.js';

export function readDate(answer: string, format = '%Y-%m-%d'): Converted {
  const text = answer.trim();
  const [, first, second] = /^(\d\d?)[/.-](\d\d?)[/.-]\d{2,4}\b/.exec(text)?.map(Number) ?? [];
  if (first && second && first !== second && Math.max(first, second) <= 12) {
    return { problem: 'could be day first or month first; write it as year-month-day' };
  }
  const [found] = parse(/^\d{4}$/.test(text) ? `${text}-01-01` : text);
  if (!found || found.text.length < text.length) {
    return { problem: 'must be a date, such as today, last thursday or 2030-05-04' };
  }
  const date = found.date();
  // Ruby's strftime has two more than the library's: %^b for capitals, and %3N for fractions of a second.
  const extended = format.replace(/%(?:%|\^(\w)|(\d?)N)/g, (token, capitals?: string, digits?: string) => {
    if (capitals) return strftime(`%${capitals}`, date).toUpperCase();
    return digits === undefined ? token : strftime('%L000000', date).slice(0, Number(digits || 9));
  });
  return { value: strftime(extended, date) };
}
