/** What the command line asks the window to open. */
import { isWholeSource, MOST_WORKSPACES } from '../../core/bridge/bridge';
import { Failure } from '../../core/model/failure';
import { isCameraPath, type OpenRequest } from '../sources/open';

export interface Launch extends OpenRequest {
  /** Further sources. */
  readonly beside?: readonly string[];
}

const standsAlone = (path: string): boolean => isCameraPath(path) || isWholeSource(path);

/** One request for each workspace. Several plain files are one sequence, and the flags apply to every source. */
export function requestsOf({ beside = [], ...first }: Launch): OpenRequest[] {
  const areSeveral = !first.arePlanes && first.paths.length > 1 && first.paths.some(standsAlone);
  const alone = (path: string): OpenRequest => ({ ...first, paths: [path], arePlanes: false, listen: undefined });
  const isEmpty = first.paths.length === 0 && first.listen === undefined && beside.length > 0;
  const named = areSeveral ? first.paths.map(alone) : [first];
  const requests = [...(isEmpty ? [] : named), ...beside.map(alone)];
  if (requests.length > MOST_WORKSPACES)
    throw new Failure('usage', `${requests.length} sources were named`, `name at most ${MOST_WORKSPACES}`);
  return requests;
}
