import type { Market } from '../market/market';
import type { Note, WithNotes } from '../market/notes';
import type { Run } from '../market/run';
import type { Figure } from '../numerics/figure';
import type { TypeSpace } from '../sale/type-space';
import { boundOnOptimum } from './early';
import { evaluatePricing, exampleSale } from './evaluate';
import { ceilingOf, guaranteeNotes } from './guarantee';
import { onlineOptimum } from './online';
import { optimumOf } from './optimum';
import { missedOutcomeNotes, pricesResult } from './prices';
import type { PricingMethod } from './pricings';
import { logLogPrices } from './pricings/log-log';
import type { Pricing, WelfareResult } from './results';
import { reconciled } from './shares';

export type Welfare = WithNotes<WelfareResult>;
export type NamedMethod = [name: string, method: PricingMethod];

interface Benchmarks {
  optimum: Figure;
  online: Figure | null;
  notes: Note[];
}

/** The figures of one run, as far as they have come. */
export class WelfareDraft {
  private readonly evaluated = new Map<string, Pricing>();
  private readonly notes: Note[] = [];
  /** The computed robust prices, with the bound that their search left. */
  private robust?: { name: string; bound: number };

  constructor(
    private readonly space: TypeSpace,
    private readonly run: Run,
    private readonly market: Market,
    private readonly chosen: NamedMethod[],
  ) {}

  async add(methods: NamedMethod[], evaluate = evaluatePricing): Promise<void> {
    for (const [name, { propose }] of methods) {
      const proposal = await propose(this.space, this.run);
      this.notes.push(...(proposal.notes ?? []));
      if (!proposal.prices) continue;
      if (proposal.ceiling !== undefined) this.robust = { name, bound: proposal.ceiling };
      const { pricing, notes } = await evaluate(this.space, this.run, name, proposal);
      this.evaluated.set(name, pricing);
      this.notes.push(...notes.filter(note => this.notes.every(({ code }) => code !== note.code)));
    }
  }

  /** From an earlier run on the same market. */
  get hasBenchmarks(): boolean {
    return this.space.remembers('online', this.run);
  }

  private async computeBenchmarks(): Promise<Benchmarks> {
    const { space, run } = this;
    const optimum = await optimumOf(space, run);
    const online = await onlineOptimum(space, run, optimum.figure);
    return { optimum: optimum.figure, online: online.figure, notes: [...optimum.notes, ...online.notes] };
  }

  /** Computes the benchmarks too, unless something is `pending`. */
  async result(pending?: Welfare['pending']): Promise<Welfare> {
    const { space, run, market } = this;
    const logLog = await logLogPrices(space, run);
    const prices = await pricesResult(space, run, market, logLog);
    const benchmarks: Benchmarks = pending
      ? { optimum: boundOnOptimum(logLog), online: null, notes: [{ code: 'optimum-pending' }] }
      : await this.computeBenchmarks();
    const { theorem, confidence, hoeffdingSamples: hoeffding } = prices;
    const { optimum, online } = benchmarks;
    const shown = this.chosen.flatMap(([name]) => this.evaluated.get(name) ?? []);
    const figures = [
      optimum,
      theorem?.certificate,
      ...shown.flatMap(each => [each.floor, each.welfare, each.randomOrder]),
    ];
    const { robust } = this;
    const ceiling = robust && ceilingOf(this.evaluated.get(robust.name)!, robust.bound, online, optimum);

    const notes: Note[] = pending === 'prices' ? [{ code: 'first-figures' }] : [];
    notes.push(...prices.notes, ...benchmarks.notes, ...this.notes);
    if (pending !== 'prices') notes.push(...guaranteeNotes(shown), ...(ceiling?.notes ?? []));
    if (shown.some(each => each.worstOrder?.welfare.bound)) notes.push({ code: 'orders-searched' });
    return reconciled({
      schema: 1,
      items: market.items,
      buyers: market.buyers.map(buyer => buyer.name),
      optimum,
      onlineOptimum: online,
      ceiling: ceiling?.figure ?? null,
      theorem,
      pricings: shown,
      exampleSale: { pricing: shown[0]?.name ?? '', steps: shown[0] ? exampleSale(space, run, shown[0]) : [] },
      ...(pending && { pending }),
      confidence,
      ...(hoeffding !== undefined && { hoeffdingSamples: hoeffding }),
      notes: [...notes, ...missedOutcomeNotes(space, figures)],
    });
  }
}
