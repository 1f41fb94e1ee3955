/** The main process's side of "Connect to a board". */
import { z } from 'zod';
import type { BoardCommands } from '../../core/bridge/board-commands';
import { parseBoardAddress } from '../../core/model/board-address';
import { attempt } from '../../core/model/failure';
import type { BoardWork } from './board-thread';
import type { Handlers, Services } from './services';
import { Thread } from './thread';

const BOARDS_REMEMBERED = 8;

export const BOARD_ARGUMENTS: Record<keyof BoardCommands, z.ZodType<unknown[]>> = {
  boardNodes: z.tuple([z.string().max(4096)]),
  recentBoards: z.tuple([]),
  questions: z.tuple([]),
  answer: z.tuple([z.int(), z.string().max(4096).nullable()]),
};

export function boardHandlers({ settings, questions }: Services): Handlers<BoardCommands> {
  const thread = new Thread<BoardWork>('board-thread', () => undefined);
  const remember = (board: string): void =>
    settings.update(({ boards }) => ({ boards: [...new Set([board, ...boards])].slice(0, BOARDS_REMEMBERED) }));
  return {
    async boardNodes(address) {
      const { board } = parseBoardAddress(address);
      const nodes = await thread.call('nodes', board);
      // A home folder that cannot be written is no reason to refuse the board.
      await attempt(() => remember(board));
      return nodes;
    },
    recentBoards: () => settings.current.boards,
    questions: () => questions.all,
    answer: (id, text) => questions.answer(id, text ?? undefined),
  };
}
