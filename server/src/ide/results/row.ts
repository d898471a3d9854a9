// Editors cut a row of lenses off and do not wrap it, so each row is made to fit.

import type { Command } from 'vscode-languageserver';
import { escapeIcons } from '../../present/escape';

/** In characters: an editor that shares its window with the report. */
const ROW_WIDTH = 65;
const SEPARATOR = ' | '.length;

export interface Lens extends Omit<Command, 'title' | 'tooltip'> {
  /** The fullest first. A lens with none is left out. */
  titles: string[];
  /** A `wanted` lens makes the others shorter. An `optional` one gets only the room that they leave. */
  need: 'required' | 'wanted' | 'optional';
  /** Words to add to its title if there is room after everything else. */
  suffix?: string;
  /** Written only for a lens that is shown, since it can be long. */
  tooltip?(): string | undefined;
}

/** The title of each lens that fits. Lenses have the first claim to the room in their order. */
export function fitTitles(lenses: Lens[], width: number): Map<Lens, string> {
  const chosen = new Map<Lens, string>();
  let room = width + SEPARATOR;
  const costOf = (lens: Lens, title: string): number => title.length - (chosen.get(lens)?.length ?? -SEPARATOR);
  const choose = (lens: Lens, title: string): void => {
    room -= costOf(lens, title);
    chosen.set(lens, title);
  };
  const admit = (need: Lens['need']): void => {
    for (const lens of lenses.filter(each => each.need === need && each.titles.length > 0)) {
      const shortest = lens.titles.reduce((best, title) => (title.length < best.length ? title : best));
      if (need === 'required' || costOf(lens, shortest) <= room) choose(lens, shortest);
    }
  };
  const lengthen = (titlesOf: (lens: Lens, title: string) => string[]): void => {
    for (const [lens, title] of chosen)
      choose(lens, titlesOf(lens, title).find(each => costOf(lens, each) <= room) ?? title);
  };
  admit('required');
  admit('wanted');
  lengthen(({ titles }) => titles);
  admit('optional');
  lengthen(({ titles }) => titles);
  lengthen(({ suffix = '' }, title) => [title + suffix]);
  return chosen;
}

export function fitRow(lenses: Lens[]): Command[] {
  const chosen = fitTitles(lenses, ROW_WIDTH);
  return lenses.flatMap(lens => {
    const { command, arguments: args, tooltip } = lens;
    const title = chosen.get(lens);
    return title === undefined ? [] : { title: escapeIcons(title), command, arguments: args, tooltip: tooltip?.() };
  });
}
