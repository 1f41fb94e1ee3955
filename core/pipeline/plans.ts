/** The ways of giving a video node a mode that are worth trying, the best first. */
import { clamp, times } from '../common/numbers';
import { isSameSize } from './agreement';
import type { Goal, Plan, Size } from './attempt';
import { suitability } from './codes';
import { padAt, type Graph, type Link, type PadFormat } from './graph';
import { takesCode } from './mend';
import { enabledFrom, pathsTo } from './paths';
import type { Rig } from './rig';

const MOST_PATHS = 6;
const MOST_CODES = 4;
const MOST_SIZES = 3;

const areaOf = ({ width, height }: Size): number => width * height;

function goalCodesOf(rig: Rig, graph: Graph, path: readonly Link[], { format }: Goal): string[] {
  if (!format) return [];
  const node = path[path.length - 1].sink.entity;
  const pads = path.flatMap(({ source }) => padAt(graph, source) ?? []);
  const codes = new Set(
    pads.flatMap(({ streams, codes = [] }) => [...streams.map((each) => each.format.code), ...codes]),
  );
  const judged = [...codes].map((code) => ({ code, suits: suitability(code, format, rig.formatsFor(node, code)) }));
  return (['yes', 'unknown'] as const).flatMap((wanted) =>
    judged.filter(({ suits }) => suits === wanted).map(({ code }) => code),
  );
}

function sensorCodes(graph: Graph, { source, sink }: Link, present: PadFormat, goalCodes: readonly string[]): string[] {
  const offered = [present.code, ...(padAt(graph, source)?.codes ?? [])];
  const takers = [sink, ...enabledFrom(graph, source).flatMap((link) => (link.immutable ? link.sink : []))];
  const expected = padAt(graph, sink)?.streams.at(0)?.format.code ?? present.code;
  const ranked = [...goalCodes, present.code, expected, ...offered].filter((code) => offered.includes(code));
  const taken = ranked.filter((code) => takers.every((end) => takesCode(graph, end, code)));
  // With none, one try shows the user why.
  return [...new Set(taken.length > 0 ? taken : ranked.slice(0, 1))].slice(0, MOST_CODES);
}

/** The size itself if the sensor has it, and then the least that can be scaled down to it. */
function sensorSizes(rig: Rig, { source }: Link, code: string, present: Size, wanted: Size | undefined): Size[] {
  if (!wanted) return [present];
  const listed = rig.sizes(source, code).map((range) => ({
    width: clamp(wanted.width, range.minWidth, range.maxWidth),
    height: clamp(wanted.height, range.minHeight, range.maxHeight),
  }));
  const covers = ({ width, height }: Size): boolean => width >= wanted.width && height >= wanted.height;
  const larger = listed.filter(covers).sort((a, b) => areaOf(a) - areaOf(b));
  const smaller = listed.filter((size) => !covers(size)).sort((a, b) => areaOf(b) - areaOf(a));
  const ranked = listed.length > 0 ? [...larger, ...smaller] : [wanted, present];
  return ranked
    .filter((size, place) => ranked.findIndex((other) => isSameSize(size, other)) === place)
    .slice(0, MOST_SIZES);
}

function* plansAlong(rig: Rig, graph: Graph, path: readonly Link[], goal: Goal): Generator<Plan> {
  const goalCodes = goalCodesOf(rig, graph, path, goal);
  const present = padAt(graph, path[0].source)?.streams.at(0)?.format;
  if (!present) {
    yield { goal, path, goalCodes, mode: { code: '', width: 0, height: 0 }, scalesAt: path.length };
    return;
  }
  for (const code of sensorCodes(graph, path[0], present, goalCodes)) {
    for (const { width, height } of sensorSizes(rig, path[0], code, present, goal.size)) {
      const mode = { code, width, height };
      const isExact = !goal.size || isSameSize(mode, goal.size);
      // The last entity first, as scalers come late; then the node itself.
      const places = [...times(path.length - 1, (back) => path.length - 1 - back), path.length];
      for (const scalesAt of isExact ? [path.length - 1] : places) yield { goal, path, goalCodes, mode, scalesAt };
    }
  }
}

export function* plansFor(rig: Rig, graph: Graph, node: number, goals: readonly Goal[]): Generator<Plan> {
  const paths = pathsTo(graph, node).slice(0, MOST_PATHS);
  const sensorOf = (path: readonly Link[]): number => path[0].source.entity;
  // Another sensor is another camera, so all else is tried first.
  const own = paths.filter((path) => sensorOf(path) === sensorOf(paths[0]));
  const others = paths.filter((path) => !own.includes(path));
  const isInUse = paths.at(0)?.every(({ enabled }) => enabled);
  for (const group of isInUse ? [own] : [own, others]) {
    for (const goal of goals) {
      for (const path of group) yield* plansAlong(rig, graph, path, goal);
    }
  }
}
