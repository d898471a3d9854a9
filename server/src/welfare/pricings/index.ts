import { provedSubadditive } from '../../market/market';
import type { Run } from '../../market/run';
import type { TypeSpace } from '../../sale/type-space';
import type { MeanPrices, Proposal } from '../item-means';
import type { PricingName } from '../results';
import { balancedPrices } from './balanced';
import { completeInformationProposal } from './complete-information';
import { logLogPrices } from './log-log';
import { robustProposal, searchedProposals } from './searched';

export interface PricingMethod {
  propose(space: TypeSpace, run: Run): Promise<Proposal>;
  /** Its figures go into the partial result, with those of the file's own prices. */
  comesFirst?: boolean;
  /** Whether it is computed when no pricing is named. By default it is. */
  isOffered?(space: TypeSpace): boolean;
}

const fromMeans = ({ prices, errors }: MeanPrices): Proposal => ({ prices, errors, exact: !errors });

async function logLogProposal(space: TypeSpace, run: Run): Promise<Proposal> {
  const logLog = await logLogPrices(space, run);
  return { ...fromMeans(logLog), certified: provedSubadditive(space.market) ? logLog.certified : undefined };
}

/** A `prices` block of the same name takes the place of one. */
export const PRICINGS: Record<PricingName, PricingMethod> = {
  'log-log': { propose: logLogProposal, comesFirst: true },
  balanced: { propose: (space, run) => balancedPrices(space, run).then(fromMeans) },
  safest: { propose: async (space, run) => (await searchedProposals(space, run)).safest },
  tuned: { propose: async (space, run) => (await searchedProposals(space, run)).tuned },
  'complete-information': { propose: completeInformationProposal, isOffered: space => !!space.knownProfile() },
  robust: { propose: robustProposal },
};
