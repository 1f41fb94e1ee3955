/** Lists boards' nodes, which takes a while and must stall neither capture nor the window. It keeps them connected. */
import type { NodeEntry } from '../../core/model/nodes';
import { listNodes } from '../pipeline/listing';
import { kernelFor } from '../sources/kernel-for';
import { serve } from './thread';

export class BoardWork {
  async nodes(board: string): Promise<NodeEntry[]> {
    const { kernel } = await kernelFor(board);
    return listNodes(kernel);
  }
}

serve(() => [new BoardWork()]);
