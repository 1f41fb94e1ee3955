/** `media-ctl -p` text of made-up boards, which are shaped as Qualcomm's, Intel's and Raspberry Pi's receivers are. */

const times = (length, make) => Array.from({ length }, make);

const RAW = 'fmt:SRGGB10_1X10/3280x2464 field:none colorspace:raw xfer:none ycbcr:601 quantization:full-range';
const UNSET = 'fmt:UYVY8_1X16/1920x1080 field:none colorspace:srgb';
const FIXED = 'ENABLED,IMMUTABLE';

const sink = (format) => ({ direction: 'Sink', format });
const source = (format) => ({ direction: 'Source', format });

export class BoardText {
  entities = [];
  links = [];

  constructor(driver) {
    this.driver = driver;
  }

  subdev(name, pads, { subtype = 'Unknown', routes = [] } = {}) {
    const node = `/dev/v4l-subdev${this.entities.filter(({ isVideo }) => !isVideo).length}`;
    this.entities.push({ name, pads, routes, node, type: `V4L2 subdev subtype ${subtype}` });
  }

  video(name, pad = sink()) {
    const node = `/dev/video${this.entities.filter(({ isVideo }) => isVideo).length}`;
    this.entities.push({ name, pads: [pad], routes: [], node, type: 'Node subtype V4L', isVideo: true });
  }

  link(from, fromPad, to, toPad, flags = '') {
    this.links.push({ from, fromPad, to, toPad, flags });
  }

  padLines(name, { direction, format }, index) {
    const outgoing = this.links.filter(({ from, fromPad }) => from === name && fromPad === index);
    const incoming = this.links.filter(({ to, toPad }) => to === name && toPad === index);
    return [
      `\tpad${index}: ${direction}`,
      ...[format ?? []].flat().map((each) => `\t\t[${each}]`),
      ...outgoing.map(({ to, toPad, flags }) => `\t\t-> "${to}":${toPad} [${flags}]`),
      ...incoming.map(({ from, fromPad, flags }) => `\t\t<- "${from}":${fromPad} [${flags}]`),
    ];
  }

  toString() {
    const entities = this.entities.flatMap(({ name, pads, routes, node, type }, index) => [
      `- entity ${index + 1}: ${name} (${pads.length} pads, 0 links)`,
      `            type ${type} flags 0`,
      `            device node name ${node}`,
      ...routes.map((route) => `\t\t${route} [ACTIVE]`),
      ...pads.flatMap((pad, place) => this.padLines(name, pad, place)),
      '',
    ]);
    const header = ['Media device information', `driver          ${this.driver}`, `model           ${this.driver}`];
    return [...header, 'serial', `bus info        platform:${this.driver}`, '', 'Device topology', ...entities].join(
      '\n',
    );
  }
}

/** A receiver and an ISP. The receiver's sink is still at its default, and the sensor is not. */
export function smallBoard(sensor = 'imx219 10-0010') {
  const board = new BoardText('receiver');
  const small = RAW.replace('3280x2464', '640x480');
  const wide = small.replace('SRGGB10_1X10', 'SRGGB16_1X16');
  const embedded = 'fmt:unknown/16384x1 field:none';
  board.subdev(sensor, [source(`${RAW} crop:(8,8)/3280x2464`), source(embedded)], { subtype: 'Sensor' });
  board.subdev('dw9807 10-000c', [], { subtype: 'Lens' });
  board.subdev('csi2', [sink(small), sink(embedded), source(small), source(embedded)]);
  board.subdev('isp', [sink(wide), sink('fmt:FIXED/16384x1'), source(wide), source('fmt:FIXED/16384x1')]);
  for (const name of ['csi2_ch0', 'embedded', 'isp_image', 'isp_stats']) board.video(name);
  board.video('isp_config', source());
  board.link(sensor, 0, 'csi2', 0, FIXED);
  board.link(sensor, 1, 'csi2', 1, FIXED);
  board.link('csi2', 2, 'csi2_ch0', 0, 'ENABLED');
  board.link('csi2', 2, 'isp', 0);
  board.link('csi2', 3, 'embedded', 0);
  board.link('isp_config', 0, 'isp', 1);
  board.link('isp', 2, 'isp_image', 0);
  board.link('isp', 3, 'isp_stats', 0);
  return String(board);
}

/** 62 entities in four ranks, with every link between the first three on offer. The way to /dev/video5 is cut once. */
export function crossbarBoard() {
  const board = new BoardText('crossbar');
  const formatIf = (isUsed) => (isUsed ? RAW : UNSET);
  for (let phy = 0; phy < 6; phy++) board.subdev(`phy${phy}`, [sink(formatIf(phy === 2)), source(formatIf(phy === 2))]);
  for (let decoder = 0; decoder < 7; decoder++) {
    const format = formatIf(decoder === 1);
    board.subdev(`decoder${decoder}`, [sink(format), ...times(4, () => source(format))]);
    for (let phy = 0; phy < 6; phy++)
      board.link(`phy${phy}`, 1, `decoder${decoder}`, 0, phy === 2 && decoder === 1 ? 'ENABLED' : '');
  }
  for (let port = 0; port < 24; port++) {
    board.subdev(`writer${port}`, [sink(formatIf(port === 5)), source(formatIf(port === 5))]);
    board.video(`capture${port}`);
    board.link(`writer${port}`, 1, `capture${port}`, 0, FIXED);
    for (let decoder = 0; decoder < 7; decoder++) board.link(`decoder${decoder}`, 1 + (port % 4), `writer${port}`, 0);
  }
  board.subdev('imx219 4-0010', [source(RAW)], { subtype: 'Sensor' });
  board.link('imx219 4-0010', 0, 'phy2', 0, FIXED);
  return String(board);
}

/** Six receivers with streams, each of whose eight source pads can feed each of 48 nodes: 2,305 links. */
export function streamsBoard() {
  const board = new BoardText('streams');
  const streams = [`stream:0 ${RAW}`, 'stream:1 fmt:META_8/3280x2 field:none'];
  for (let node = 0; node < 48; node++) board.video(`Capture ${node}`);
  for (let port = 0; port < 6; port++) {
    const isUsed = port === 3;
    const first = `stream:0 ${isUsed ? RAW : UNSET}`;
    const pads = [sink(isUsed ? streams : first), source(first), ...times(7, () => source())];
    board.subdev(`CSI2 ${port}`, pads, { routes: isUsed ? ['0/0 -> 1/0', '0/1 -> 2/0'] : ['0/0 -> 1/0'] });
    for (let pad = 1; pad <= 8; pad++) {
      for (let node = 0; node < 48; node++)
        board.link(`CSI2 ${port}`, pad, `Capture ${node}`, 0, isUsed && pad === 1 && node === 24 ? 'ENABLED' : '');
    }
  }
  board.subdev('ov01a10 20-0036', [source(streams)], { subtype: 'Sensor' });
  board.link('ov01a10 20-0036', 0, 'CSI2 3', 0, FIXED);
  return String(board);
}
