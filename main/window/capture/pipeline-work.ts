import type { AskedMode, MediaPlace } from '../../../core/bridge/pipeline-commands';
import type { PipelineSubject } from '../../../core/diagnosis/pipeline/subject';
import { PipelineTextFailure } from '../../../core/files/media-ctl-text';
import { decodeText } from '../../../core/files/text';
import { Failure } from '../../../core/model/failure';
import type { Configured } from '../../../core/pipeline/configure';
import type { Graph, Step } from '../../../core/pipeline/graph';
import { savedPipelines } from '../../../core/pipeline/text/saved';
import type { MediaDevice } from '../../pipeline/media-device';
import { mediaDevicesAt } from '../../pipeline/named-pipelines';
import type { Camera } from '../../sources/camera/camera';
import { isCamera } from '../../sources/open';
import type { Session } from './session';

/** Reads and changes media pipelines. It is in the capture thread, since a board's calls block for a round trip. */
export class PipelineWork {
  constructor(private readonly session: Session) {}

  pipelines(address: string): Promise<PipelineSubject[]> {
    return this.session.turns.take(async () => {
      const own = this.cameraAt(address)?.pipeline;
      if (own) return [own.subject()];
      return (await mediaDevicesAt(address)).map((device) => ({ graph: device.described(), focus: device.focus }));
    });
  }

  savedPipelines(): PipelineSubject[] | undefined {
    const { refusal } = this.session;
    if (!(refusal instanceof PipelineTextFailure)) return undefined;
    return savedPipelines(decodeText(refusal.bytes), refusal.source);
  }

  changePipeline(place: MediaPlace, steps: readonly Step[]): Promise<Graph> {
    return this.change(place, (device) => device.apply(steps));
  }

  configurePipeline(place: MediaPlace, node: number, mode: AskedMode): Promise<Configured> {
    return this.change(place, (device) => device.configure(node, mode));
  }

  private cameraAt(address: string): Camera | undefined {
    const { feed } = this.session;
    return feed && isCamera(feed.source) && feed.opened().paths[0] === address ? feed.source : undefined;
  }

  private async deviceAt({ address, media }: MediaPlace): Promise<MediaDevice> {
    const own = this.cameraAt(address)?.pipeline?.media;
    const found = (own ? [own] : await mediaDevicesAt(address)).find(({ topology }) => topology.path === media);
    if (found) return found;
    throw new Failure('not-found', `There is no ${media} any more`, 'read the pipeline again');
  }

  private change<T>(place: MediaPlace, work: (device: MediaDevice) => T): Promise<T> {
    return this.session.turns.take(async () => {
      const device = await this.deviceAt(place);
      const camera = this.cameraAt(place.address);
      const { feed } = this.session;
      if (!camera || !feed) return work(device);
      return feed.whileStopped(() => {
        const result = work(device);
        // The node may now have another format, and another sensor.
        camera.forgetControls();
        camera.refresh();
        return result;
      });
    });
  }
}
