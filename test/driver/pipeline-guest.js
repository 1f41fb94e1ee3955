/** Breaks and mends vimc's pipeline, inside the virtual machine. */
import { execSync, spawn, spawnSync } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { doctor } from '../../main/checking/doctor/doctor';
import { listNodes } from '../../main/pipeline/listing';
import { mediaDeviceOf } from '../../main/pipeline/media-device';
import { PipelineWork } from '../../main/window/capture/pipeline-work';
import { Session } from '../../main/window/capture/session';
import { PIPELINE_ARGUMENTS } from '../../main/window/pipeline-commands';
import { MemoryRing } from '../../main/window/ring/memory-ring';
import { linux } from '../../native/ffi/linux';
import { planescope, step } from '../support/guest';
import { check, never, withCamera } from '../support/webcam-guest';

const sh = (command) => execSync(command, { encoding: 'utf8', stdio: 'pipe' });
const topology = () => sh('media-ctl -p');
const reset = () => sh('rmmod vimc && modprobe vimc');
const firstFinding = async (node, mode = {}) => (await check(mode, { frames: 1, path: `/dev/video${node}` })).at(0);
const SMALL = { width: 160, height: 120 };

/** By v4l2-ctl, which does not give its failures a status. */
function streams(node) {
  const args = ['-d', node, '--stream-mmap', '--stream-count=1', '--stream-to=-'];
  return spawnSync('v4l2-ctl', args).stdout.length > 0;
}

/** Every link agrees, and the scaler is fed by `feeder`. */
function soundPipeline(feeder) {
  const bayer = ['A', 'B'].map((side) => `"Sensor ${side}":0[fmt:SRGGB8_1X8/160x120]`);
  const rgb = [feeder, '"Scaler":1'].map((pad) => `${pad}[fmt:RGB888_1X24/160x120]`);
  const nodes = ['RGGB', 'RGGB', 'RGB3'].map(
    (name, node) => `v4l2-ctl -d ${node} -v width=160,height=120,pixelformat=${name}`,
  );
  sh([`media-ctl -r -l '${feeder}->"Scaler":0[1]' -V '${[...bayer, ...rgb]}'`, ...nodes].join(' && '));
}

await step('default', async () => {
  const before = topology();
  const graphs = JSON.parse(planescope('graph --json').stdout);
  const refusal = await firstFinding(2);
  const modes = await withCamera({}, (camera) => camera.modes(), '/dev/video2');
  return { before, graphs, refusal, modes, nodes: listNodes(linux), after: topology() };
});

for (const node of [0, 1, 2]) {
  await step(`configure ${node}`, async () => {
    reset();
    const refused = !streams(node);
    const script = await withCamera({ configure: true }, (camera) => camera.pipeline.script, `/dev/video${node}`);
    const configured = { streams: streams(node), topology: topology() };
    reset();
    sh(script);
    return { refused, configured, scripted: { streams: streams(node), topology: topology() } };
  });
}

await step('a mode', () => {
  reset();
  symlinkSync('/dev/video1', '/dev/shm/camera');
  const { stderr, status } = planescope('convert /dev/shm/camera --configure --format BG10 --size 320x240 -o mode.npy');
  return { stderr, status, topology: topology(), node: sh('v4l2-ctl -d 1 -V') };
});

const breakPad = (pad, code) => `media-ctl -V '${pad}[fmt:${code}/128x96]'`;
const breakNode = (node) => `v4l2-ctl -d ${node} -v width=128,height=96`;
const A = '"Debayer A":1';

for (const [link, feeder, node, breaking] of [
  ['Sensor A>Debayer A', A, 2, breakPad('"Debayer A":0', 'SRGGB8_1X8')],
  ['Sensor B>Debayer B', A, 1, `media-ctl -V '"Debayer B":0[fmt:SBGGR8_1X8/160x120]'`],
  ['Sensor A>Raw Capture 0', A, 0, breakNode(0)],
  ['Sensor B>Raw Capture 1', A, 1, 'v4l2-ctl -d 1 -v pixelformat=BA81'],
  ['Debayer A>Scaler', A, 2, breakPad('"Scaler":0', 'RGB888_1X24')],
  ['Debayer B>Scaler', '"Debayer B":1', 2, breakPad('"Scaler":0', 'RGB888_1X24')],
  ['RGB/YUV Input>Scaler', '"RGB/YUV Input":0', 2, `media-ctl -V '"Scaler":0[fmt:BGR888_1X24/160x120]'`],
  ['Scaler>RGB/YUV Capture', A, 2, breakNode(2)],
  ['no link', A, 2, 'media-ctl -r'],
]) {
  await step(link, async () => {
    soundPipeline(feeder);
    const wasSound = streams(node);
    sh(breaking);
    const isBroken = !streams(node);
    const found = await firstFinding(node);
    sh(found.remedies[0].command);
    return { wasSound, isBroken, found, isMended: streams(node) };
  });
}

await step('impossible', async () => {
  reset();
  const before = topology() + sh('v4l2-ctl -d 0 -V; v4l2-ctl -d 2 -V');
  const found = await firstFinding(2, { configure: true, format: 'RG10', ...SMALL });
  return { found, before, after: topology() + sh('v4l2-ctl -d 0 -V; v4l2-ctl -d 2 -V') };
});

await step('busy', async () => {
  soundPipeline(A);
  const other = spawn('v4l2-ctl', ['-d', '0', '--stream-mmap', '--stream-to=-']);
  await once(other.stdout, 'data');
  const before = topology();
  const found = await firstFinding(2, { configure: true, width: 320, height: 240 });
  const after = topology();
  other.kill();
  await once(other, 'close');
  return { found, before, after };
});

await step('by hand', () => {
  soundPipeline(A);
  const device = mediaDeviceOf(linux, '/dev/media0');
  const { links } = device.read();
  const before = topology();
  const scaler = links.find(({ sink }) => sink.name === 'Scaler').sink;
  const crop = {
    kind: 'selection',
    end: scaler,
    stream: 0,
    target: 'crop',
    rect: { x: 8, y: 4, width: 64, height: 48 },
  };
  const fixed = { kind: 'link', ...links.find(({ immutable }) => immutable), enabled: false };
  let refusal;
  try {
    device.apply([crop, fixed]);
  } catch (error) {
    refusal = error.message;
  }
  const afterRefusal = topology();
  device.apply([crop]);
  return { before, refusal, afterRefusal, cropped: topology() };
});

await step('window', async () => {
  reset();
  const news = new EventEmitter();
  const session = new Session((event) => news.emit(event.type, event), new MemoryRing('frames'));
  const work = new PipelineWork(session);
  const ask = (name, ...args) => work[name](...PIPELINE_ARGUMENTS[name].parse(args));
  const place = { address: '/dev/video2', media: '/dev/media0' };
  /** What the page hears next of a kind, once some work has been asked for. */
  async function heard(type, start) {
    const [[event]] = await Promise.all([once(news, type, { signal: AbortSignal.timeout(120_000) }), start()]);
    return event;
  }
  const change = (steps) => () => ask('changePipeline', place, steps);
  try {
    const refusal = await heard('ended', () => session.open({ paths: [place.address], changes: {} }));
    const [{ graph, focus }] = await ask('pipelines', place.address);
    const configured = await heard('frame', () => ask('configurePipeline', place, focus, SMALL));
    const { sink: end } = graph.links.find(({ sink }) => sink.name === 'Debayer A');
    const format = { code: 'SRGGB8_1X8', width: 320, height: 240 };
    const broken = await heard('ended', change([{ kind: 'format', end, stream: 0, format }]));
    const edited = topology();
    const mended = await heard('frame', change(broken.problem.finding.remedies[0].steps));
    const sizes = [configured, mended].map(({ notice }) => notice.ticket.length);
    return { causes: [refusal, broken].map(({ problem }) => problem.cause), edited, sizes };
  } finally {
    await session.end();
  }
});

await step('controls', async () => {
  soundPipeline('"Debayer B":1');
  const set = async (board) => {
    await board.assign([
      ['brightness', '77'],
      ['focus_absolute', '300'],
    ]);
    return board.list();
  };
  const listed = await withCamera({}, (camera) => camera.useControls(set), '/dev/video2');
  const ask = (name, control) => sh(`v4l2-ctl -d "$(media-ctl -e '${name}')" -C ${control}`).trim();
  const values = [ask('Sensor A', 'brightness'), ask('Sensor B', 'brightness'), ask('Lens B', 'focus_absolute')];
  return { listed, values };
});

await step('doctor', async () => {
  reset();
  const before = topology();
  const job = { scope: { format: 'BA10', ...SMALL }, configure: true, stop: never, onProgress() {} };
  const { modes } = await withCamera({}, (camera) => doctor(camera, job), '/dev/video0');
  return { modes, before, after: topology() };
});
