import { nameFindings } from '../../core/diagnosis/reports/own-work';
import { Failure } from '../../core/model/failure';
import type { ReadingChanges } from '../../core/model/reading';
import { isCamera, openSource, type OpenRequest } from '../sources/open';
import type { Source } from '../sources/source';
import { controlRequestOf, requestOf, type Flags } from './options';
import { withBetterRemedy } from './source-advice';
import { endProgress, findingText, say } from './terminal';

export interface Opened {
  readonly source: Source;
  readonly changes: ReadingChanges;
  readonly request: OpenRequest;
  /** Signalled by Ctrl-C. A second one ends the program at once. */
  readonly stop: AbortSignal;
}

async function prepare(source: Source, flags: Flags): Promise<void> {
  const request = controlRequestOf(flags);
  if (isCamera(source)) {
    if (source.outages) source.outages.onLoss = ({ message }) => say(message);
    const { setUpControls } = await import('../sources/camera/presets');
    for (const remark of await setUpControls(source, request)) say(remark);
  } else if (request.preset || request.assignments?.length) {
    throw new Failure(
      'usage',
      `${source.info.name} is not a camera, so it has no controls`,
      'leave out --control and --preset',
    );
  }
}

/** `quietly` is for commands that report the source's findings themselves. */
export async function withSource(
  path: string | undefined,
  flags: Flags,
  work: (opened: Opened) => Promise<void>,
  quietly = false,
  neighbour?: OpenRequest['neighbour'],
): Promise<void> {
  const request = requestOf(path === undefined ? [] : [path], flags);
  if ((path === undefined) === (request.listen === undefined))
    throw new Failure('usage', 'Exactly one source is needed', 'name a device, a file, - or virtual, or use --listen');
  for (const found of quietly ? [] : nameFindings(request.changes)) say(findingText(found));
  const stopper = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => stopper.abort());
  if (request.listen !== undefined)
    say(
      `Waiting for "v4l2-ctl --stream-to-host" on ${request.listen.includes(':') ? request.listen : `127.0.0.1:${request.listen}`}`,
    );
  const { source, changes } = await openSource({ ...request, neighbour }, stopper.signal).catch(
    async (error: unknown) => {
      // One of two compared sources may yet take its reading from the other.
      throw flags.isCompared ? error : await withBetterRemedy(error, request, stopper.signal);
    },
  );
  const said = new Set<string>();
  const sayFindings = (): void => {
    for (const text of quietly ? [] : source.info.findings.map(findingText))
      if (!said.has(text) && said.add(text)) say(text);
  };
  try {
    const script = flags.configure && isCamera(source) && source.pipeline?.script;
    if (script) say(`The pipeline is configured. This script does the same:\n${script}`);
    sayFindings();
    if (!flags.onlyLooks) await prepare(source, flags);
    await work({ source, changes, request, stop: stopper.signal });
  } finally {
    endProgress();
    sayFindings();
    source.close();
  }
}
