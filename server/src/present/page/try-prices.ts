// The section in which the reader drags prices. `script/sliders.ts` fills it in and keeps it up to date.

import { createHash } from 'node:crypto';
import type { Pricing, WelfareResult } from '../../api/records';
import type { ReportData } from '../data';
import { itemGroups } from '../item-groups';
import { listNames } from '../names';
import { mainFigures, sortedPricings } from '../pricings';
import { roundAbove } from './charts/ticks';
import { type Content, html } from './html';
import { aside, dataView, type PageContext, type Section } from './parts';

/** Past this many sliders, identical items share one even if some pricing tells them apart. */
const FEW_SLIDERS = 16;
const MOST_SLIDERS = 1000;
const STEPS = 200;

const FIGURES = { welfare: 'Welfare', guarantee: 'Guarantee', revenue: 'Revenue' };

function sliderView(names: string[], pricings: Pricing[], meanValue: number): Content {
  const label = listNames(names, 3);
  const highest = pricings
    .flatMap(({ prices }) => names.map(name => prices[name]))
    .reduce((most, price) => Math.max(most, price), meanValue);
  const max = roundAbove(1.5 * highest);
  const step = Number((max / STEPS).toPrecision(3));
  const control = (kind: string): Content => html`type="${kind}" data-control="${kind} ${label}" min="0"`;
  return html`<div class="slider">
    <span class="name">${label}</span>
    <input ${control('range')} max="${max}" step="${step}" aria-label="Price of ${label}" />
    <input ${control('number')} step="any" aria-label="Price of ${label}, as a number" />
  </div>`;
}

export function tryPricesSection(data: ReportData, result: WelfareResult, view: PageContext): Section {
  const { items, optimum, pending } = result;
  const { all } = sortedPricings(result);
  const section = { id: 'try', title: 'Try other prices' };
  const split = itemGroups(data, all);
  const groups = split.length <= FEW_SLIDERS ? split : itemGroups(data, []);
  if (groups.length > MOST_SLIDERS)
    return { ...section, body: aside('There are too many items for sliders. Write a prices block in the file.') };

  const starts = all.map(pricing => ({
    name: pricing.name,
    label: pricing.name + (pending === 'prices' ? ', first estimate' : ''),
    prices: items.map(item => pricing.prices[item]),
    figures: mainFigures(pricing, optimum, view.digits),
  }));
  const sliders = groups.map(group =>
    sliderView(
      group.map(item => items[item]),
      all,
      optimum.value / items.length,
    ),
  );
  const rows = Object.entries(FIGURES).map(
    ([figure, title]) =>
      html`<tr>
        <th scope="row">${title}</th>
        <td data-figure="${figure}"></td>
        <td data-start="${figure}"></td>
      </tr>`,
  );
  return {
    ...section,
    body: [
      aside(
        'Drag a price, or type one. The guarantee is the welfare that holds in any order of arrival.',
        groups.length < items.length && ' Identical items share a slider, which sets the price of each.',
      ),
      html`<fieldset>
        <div class="rows sliders">${sliders}</div>
        <table class="tried" aria-live="polite">
          <thead>
            <tr>
              <td></td>
              <th scope="col">These prices</th>
              <th scope="col" data-start="name"></th>
            </tr>
          </thead>
          <tbody>
            ${rows}
          </tbody>
        </table>
        <p class="aside" role="status"></p>
        <div class="controls">
          <label>
            Start from
            <select>
              ${starts.map(({ label }, at) => html`<option value="${at}">${label}</option>`)}
            </select>
          </label>
          <button data-action="resetPrices">Reset</button>
          <button data-action="insertPrices">Insert these prices</button>
        </div>
      </fieldset>`,
      dataView({ items: createHash('sha256').update(JSON.stringify(items)).digest('base64'), groups, starts }),
    ],
  };
}
