// What the parts of the steering share.
import type { Engine } from "../../engine/engine.js";
import type { Model } from "../../engine/model.js";
import { type BoundaryRecord, ElementRecord } from "../../generated/layout.js";
import type { Meter } from "../../geometry/meters.js";

/** What a gauge has read on an element, in SI units, for each unit of area and time. */
export interface Reading {
  arrivals: number;
  netMass: number;
  momentum: number;
  dwell: number;
  heat: number;
  /** The molecules, for each unit of area and time, that one particle in the period stands for. */
  grain: number;
}

/** The time since the last update, and the mean in it of the meter's schedule and of its open share. */
export interface Period {
  duration: number;
  strength: number;
  openShare: number;
}

export interface Controlled {
  model: Model;
  engine: Engine;
  meter: Meter;
  boundary: BoundaryRecord;
}

/** It steers one meter. Its state is plain data, which a checkpoint stores. */
export interface Controller {
  state: unknown;
  /** There is a reading for each of the meter's elements. */
  update(readings: Reading[], period: Period): void;
  /** Puts the state into the kernel's memory. */
  write(strength: number): void;
  /** Forgets what it has added up for the results. */
  clear?(): void;
}

export function setTemperature({ heap, world, emitters }: Engine, element: number, temperature: number): void {
  ElementRecord.at(heap, world.elements, element).temperature = temperature;
  emitters.setWallTemperature(element, temperature);
}
