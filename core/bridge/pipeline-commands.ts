/** What the page may ask about media pipelines. */
import type { PipelineSubject } from '../diagnosis/pipeline/subject';
import { boardOf } from '../model/board-address';
import type { ModeRequest } from '../model/source';
import type { Configured } from '../pipeline/configure';
import type { Graph, Step } from '../pipeline/graph';

/** A media device. */
export interface MediaPlace {
  /** What it was found by: one of its nodes, or its machine. Empty for this machine. */
  readonly address: string;
  /** Like `/dev/media0`, on that machine. */
  readonly media: string;
}

export type AskedMode = Pick<ModeRequest, 'format' | 'width' | 'height' | 'fps'>;

/** The open camera's stream is stopped for a change, and started again. */
export interface PipelineCommands {
  pipelines(address: string): PipelineSubject[];
  /** Undefined unless what was last opened is `media-ctl -p` text. */
  savedPipelines(): PipelineSubject[] | undefined;
  /** All of the steps, or none. */
  changePipeline(place: MediaPlace, steps: readonly Step[]): Graph;
  /** `node` is the id of a video node's entity. */
  configurePipeline(place: MediaPlace, node: number, mode: AskedMode): Configured;
  saveDrawing(svg: string): string | undefined;
}

/** A node that has a pipeline to show, and never a picture. */
export const isGraphNode = (address: string): boolean =>
  /^\/dev\/(media|v4l-subdev)/.test(address.slice(boardOf(address).length));
