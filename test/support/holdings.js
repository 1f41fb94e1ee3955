/** What a running window holds, as the kernel sees it. */
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

function orNothing(read) {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** A process and all below it. */
export function familyOf(pid) {
  const parentOf = (other) => orNothing(() => readFileSync(`/proc/${other}/stat`, 'utf8').split(') ')[1].split(' ')[1]);
  const children = readdirSync('/proc').filter((name) => /^\d+$/.test(name) && parentOf(name) === String(pid));
  return [pid, ...children.flatMap(familyOf)];
}

const descriptorsOf = (pid) =>
  (orNothing(() => readdirSync(`/proc/${pid}/fd`)) ?? []).map((fd) =>
    orNothing(() => readlinkSync(`/proc/${pid}/fd/${fd}`)),
  );

export function heldBy(pid) {
  const targets = familyOf(pid).flatMap(descriptorsOf);
  const count = (pattern) => targets.filter((target) => pattern.test(target)).length;
  return {
    cameras: count(/^\/dev\/video/),
    mappings: readFileSync(`/proc/${pid}/maps`, 'utf8').split('/dev/video').length - 1,
    files: count(/\.(raw|mcap)$/),
    rings: count(/planescope-[\da-f-]{36}/),
  };
}

/** Looks until `isDone`, for up to a minute, and gives what it saw last. */
export async function settled(look, isDone) {
  let seen = await look();
  for (let tries = 0; tries < 120 && !isDone(seen); tries++) {
    await sleep(500);
    seen = await look();
  }
  return seen;
}

/** The instances of a built-in class that own memory outside the heap, in a heap snapshot of V8's. */
export function countInHeap({ snapshot: { meta }, nodes, edges, strings }, className) {
  const nodeField = (node, name) => nodes[node + meta.node_fields.indexOf(name)];
  const edgeField = (edge, name) => edges[edge + meta.edge_fields.indexOf(name)];
  const leadsToBytes = (edge) =>
    strings[edgeField(edge, 'name_or_index')] === 'backing_store' &&
    nodeField(edgeField(edge, 'to_node'), 'self_size') > 0;
  let count = 0;
  let edge = 0;
  for (let node = 0; node < nodes.length; node += meta.node_fields.length) {
    const isWanted = strings[nodeField(node, 'name')] === className;
    for (let left = nodeField(node, 'edge_count'); left > 0; left--) {
      if (isWanted && leadsToBytes(edge)) count++;
      edge += meta.edge_fields.length;
    }
  }
  return count;
}
