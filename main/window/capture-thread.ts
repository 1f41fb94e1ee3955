import { RingWriter } from './ring';
import { Session } from './session';
import { serve } from './thread';

serve((emit, ringFd: number) => new Session(emit, new RingWriter('frames', ringFd)));
