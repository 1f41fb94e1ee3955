/** Sets the links and pad formats that a video node needs for a mode, or leaves everything as it was. */
import { cannotConfigureFinding } from '../diagnosis/reports/pipelines';
import { typedName } from '../formats/names';
import { failureFrom, type Failure } from '../model/failure';
import { sizeText } from '../model/source';
import { Attempt, DeadEnd, type Goal } from './attempt';
import { endText, entityOf, type Graph, type NodeFormat, type Step } from './graph';
import { pathsTo } from './paths';
import { plansFor } from './plans';
import { restore } from './restore';
import type { Rig } from './rig';

/** Each takes some hundreds of calls, which over ssh are round trips. */
const MOST_ATTEMPTS = 40;
const MOST_SIZES_NAMED = 8;

export interface Configured {
  readonly graph: Graph;
  readonly steps: readonly Step[];
}

/** What is left out stays as the node has it if that can be, and else follows the sensor. */
function goalsFor(asked: Goal, present: NodeFormat | undefined): Goal[] {
  const size = present && { width: present.width, height: present.height };
  const sizes = asked.size ? [asked.size] : [size, undefined];
  const formats = asked.format ? [asked.format] : [present?.format, undefined];
  const goals = formats.flatMap((format) => sizes.map((each) => ({ ...asked, format, size: each })));
  return [...new Map(goals.map((goal) => [JSON.stringify(goal), goal])).values()];
}

function sensorModes(rig: Rig, graph: Graph, node: number): string | undefined {
  const { source } = pathsTo(graph, node)[0][0];
  const pad = entityOf(graph, source.entity)?.pads.find(({ index }) => index === source.pad);
  const code = pad?.streams.at(0)?.format.code;
  const sizes = (code ? rig.sizes(source, code) : []).slice(0, MOST_SIZES_NAMED).map((range) => {
    const least = sizeText({ width: range.minWidth, height: range.minHeight });
    const most = sizeText({ width: range.maxWidth, height: range.maxHeight });
    return least === most ? most : `${least} to ${most}`;
  });
  return sizes.length > 0 ? `${endText(source)} offers ${sizes.join(', ')}` : undefined;
}

function noWay(rig: Rig, graph: Graph, node: number, asked: Goal, why: string, stuck: readonly string[]): Failure {
  const { name, node: path = name } = entityOf(graph, node) ?? {};
  const mode = [asked.format && typedName(asked.format), asked.size && sizeText(asked.size)].filter(Boolean).join(' ');
  return failureFrom(
    'device-error',
    cannotConfigureFinding({ path, mode, why, stuck, offered: sensorModes(rig, graph, node) }),
  );
}

/** The node must have a path from a sensor, enabled or not. */
export function configure(rig: Rig, node: number, asked: Goal): Configured {
  const before = rig.read();
  let furthest: DeadEnd | undefined;
  let stuck: string[] = [];
  let attempts = 0;
  for (const plan of plansFor(rig, before, node, goalsFor(asked, entityOf(before, node)?.video))) {
    const attempt = new Attempt(rig, before, plan);
    try {
      return { graph: attempt.run(), steps: attempt.steps };
    } catch (error) {
      stuck = restore(rig, before);
      if (!(error instanceof DeadEnd)) throw error;
      if (!furthest || error.progress > furthest.progress) furthest = error;
    }
    if (++attempts >= MOST_ATTEMPTS) break;
  }
  throw noWay(rig, before, node, asked, furthest?.message ?? 'no sensor is linked to it', stuck);
}
