import type { Interval } from '../../../market/interval';
import { getOrCompute } from '../../../numerics/memo';
import type { Box } from './box';
import type { Polynomial } from './polynomial';
import { type Formula, formula, type Symbolic } from './term';
import * as poly from './polynomial';

const MOST_MONOMIALS = 256;
const MOST_CASES = 400;

/** An atom that always equals one of a few polynomials, or lies `between` a lower one and a higher one. */
interface Cases {
  rule: 'min' | 'max' | 'any' | 'between';
  values: Polynomial[];
}

/**
 * Reasons about terms in which a draw occurs twice, where intervals alone cannot see that x - x is 0.
 * A term becomes a polynomial in atoms: draws, and whatever is not a sum or a product.
 */
export class Algebra {
  private readonly ranges: Interval[] = [];
  private readonly cases = new Map<number, Cases>();
  private readonly atoms = new Map<Symbolic | string, number>();
  private readonly expanded = new Map<Symbolic, Polynomial>();
  private casesLeft = MOST_CASES;

  constructor(private readonly box: Box) {}

  range(term: Symbolic): Interval {
    return this.bound(this.expand(term));
  }

  /** True is a proof; false is not a refutation. */
  neverNegative(term: Symbolic): boolean {
    return this.proves(this.expand(term));
  }

  private bound(p: Polynomial): Interval {
    return poly.bound(p, this.ranges, this.box.budget);
  }

  private proves(p: Polynomial): boolean {
    if (p.some(monomial => !Number.isFinite(monomial.coefficient))) return false;
    if (this.bound(p).low >= 0) return true;
    if (this.casesLeft-- <= 0) return false;
    // Later atoms are built from earlier ones, so the outermost are opened first.
    const outermost = [...this.cases.keys()]
      .filter(atom => poly.mentions(p, atom))
      .slice(-2)
      .reverse();
    const atoms = outermost.length > 0 ? outermost : [poly.commonestAtom(p)];
    return atoms.some(atom => atom !== undefined && this.provesWithout(p, atom));
  }

  private provesWithout(p: Polynomial, atom: number): boolean {
    const { cofactor } = poly.factorOut(p, atom);
    const slope = poly.mentions(cofactor, atom) ? undefined : this.bound(cofactor);
    const [rises, falls] = [slope !== undefined && slope.low >= 0, slope !== undefined && slope.high <= 0];
    const provesAt = (value: Polynomial): boolean => this.proves(poly.substitute(p, atom, value, this.box.budget));
    const cases = this.cases.get(atom);
    if (cases && cases.rule !== 'between') {
      const oneIsEnough = (cases.rule === 'max' && rises) || (cases.rule === 'min' && falls);
      return oneIsEnough ? cases.values.some(provesAt) : cases.values.every(provesAt);
    }
    // A polynomial that is linear in an atom is least at one of the atom's ends.
    const { low, high } = this.ranges[atom];
    const provesAtEnd = (end: number, side: 0 | 1): boolean =>
      (Number.isFinite(end) && provesAt(poly.constant(end))) || (cases !== undefined && provesAt(cases.values[side]));
    return slope !== undefined && ((falls && !rises) || provesAtEnd(low, 0)) && (rises || provesAtEnd(high, 1));
  }

  private expand(term: Symbolic): Polynomial {
    if (typeof term === 'number') return poly.constant(term);
    return getOrCompute(this.expanded, term, () => this.expandAfresh(term));
  }

  private expandAfresh(term: Exclude<Symbolic, number>): Polynomial {
    const { low, high } = this.box.range(term);
    if (low === high) return poly.constant(low);
    if (term.kind === 'formula') return this.expandFormula(term);
    if (term.kind !== 'choice') return this.atom(term, term);
    const values = this.box.options(term).map(option => this.expand(option));
    return values.length === 1 ? values[0] : this.atom(term, term, { rule: 'any', values });
  }

  private expandFormula(term: Formula): Polynomial {
    const { operator, operands } = term;
    const { budget } = this.box;
    const values = operands.map(operand => this.expand(operand));
    const product = (factors: Polynomial[]): Polynomial | undefined =>
      factors.reduce((size, factor) => size * factor.length, 1) <= MOST_MONOMIALS
        ? factors.reduce((p, q) => poly.multiply(p, q, budget))
        : undefined;
    const opaque = (cases?: Cases): Polynomial =>
      this.atom(`${operator}(${values.map(poly.keyOf).join()})`, term, cases);
    switch (operator) {
      case 'sum':
        return poly.add(values, budget);
      case 'negate':
        return poly.multiply(values[0], poly.constant(-1), budget);
      case 'product':
        return product(values) ?? opaque();
      case 'quotient':
        if (operands[0] === 1) return opaque();
        return product([values[0], this.expand(formula('quotient', 1, operands[1]))]) ?? opaque();
      case 'power': {
        const [base, degree] = operands;
        const isSmall = (degree === 2 || degree === 3) && this.box.range(base).low >= 0;
        return (isSmall ? product(Array(degree).fill(values[0])) : undefined) ?? opaque();
      }
      case 'min':
      case 'max':
        return opaque({ rule: operator, values });
      case 'abs':
        return opaque({ rule: 'max', values: [values[0], poly.multiply(values[0], poly.constant(-1), budget)] });
      case 'floor':
        return opaque({ rule: 'between', values: [poly.add([values[0], poly.constant(-1)], budget), values[0]] });
      case 'ceil':
        return opaque({ rule: 'between', values: [values[0], poly.add([values[0], poly.constant(1)], budget)] });
      case 'mod': {
        const isPositive = operands.every(operand => this.box.range(operand).low >= 0);
        return opaque(isPositive ? { rule: 'between', values: [poly.constant(0), values[0]] } : undefined);
      }
      case 'sqrt':
      case 'exp':
      case 'log':
      case 'log2':
        return opaque();
    }
  }

  private atom(key: Symbolic | string, term: Symbolic, cases?: Cases): Polynomial {
    let atom = this.atoms.get(key);
    if (atom === undefined) {
      atom = this.ranges.push(this.box.range(term)) - 1;
      this.atoms.set(key, atom);
      if (cases) this.cases.set(atom, cases);
    }
    return poly.unknown(atom);
  }
}
