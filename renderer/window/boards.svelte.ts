import type { Question } from '../../core/bridge/board-commands';
import { boardOf, isRemote, parseBoardAddress } from '../../core/model/board-address';
import type { NodeEntry } from '../../core/model/nodes';
import { callWindow } from '../bridge';

/** The boards that have been connected to, and what ssh is asking. */
class Boards {
  questions = $state.raw<Question[]>([]);
  /** An address for the dialog to connect to as it opens. */
  offered = '';
  private listed = $state.raw<Record<string, NodeEntry[]>>({});

  get nodes(): NodeEntry[] {
    return Object.values(this.listed).flat();
  }

  /** `typed` may lack its `ssh://`. Gives the board's nodes, and the one that was named, if any. */
  async connect(typed: string): Promise<{ nodes: NodeEntry[]; named?: string }> {
    const text = typed.trim().replace(/^ssh +/, '');
    const { board, path } = parseBoardAddress(isRemote(text) ? text : `ssh://${text}`);
    const nodes = await callWindow('boardNodes', board);
    this.listed = { ...this.listed, [board]: nodes };
    return { nodes, named: path ? board + path : undefined };
  }

  /** Adds the other nodes of a board that was named on the command line. Listing is slow, so it is done once. */
  async include(address: string | undefined): Promise<void> {
    const board = boardOf(address ?? '');
    if (board && !(board in this.listed)) await this.connect(board);
  }

  async readQuestions(): Promise<void> {
    this.questions = await callWindow('questions');
  }
}

export const boards = new Boards();
