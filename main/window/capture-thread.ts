import { CameraWork } from './capture/camera-work';
import { MeasureWork } from './capture/measure-work';
import { PipelineWork } from './capture/pipeline-work';
import { Session } from './capture/session';
import { ringOn } from './ring/ring';
import { serve } from './thread';

export type CaptureWork = Pick<Session, keyof Session> &
  Pick<CameraWork, keyof CameraWork> &
  Pick<MeasureWork, keyof MeasureWork> &
  Pick<PipelineWork, keyof PipelineWork>;

serve((emit, ringFd: number | undefined) => {
  const session = new Session(emit, ringOn('frames', ringFd));
  return [session, new CameraWork(session, emit), new MeasureWork(session), new PipelineWork(session)];
});

// Loaded while the page is, since a camera is what it will most likely ask for.
void import('../sources/camera/camera');
void import('../sources/virtual/virtual-camera');
