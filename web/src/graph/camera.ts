/** Pan and zoom. They move the drawing directly, so dragging renders nothing anew. */

import type { Point, Size } from "./layout.ts";

const MIN_SCALE = 0.05;
const MAX_SCALE = 4;
const MAX_FIT_SCALE = 1.25;
/** A press that moves less than this many pixels is a click. */
const DRAG_THRESHOLD = 4;

export const fitScale = (content: Size, room: Size): number =>
  Math.min(room.width / content.width, room.height / content.height, MAX_FIT_SCALE);

export class Camera {
  #content: Size = { width: 1, height: 1 };
  #view = { x: 0, y: 0, scale: 1 };
  /** Until the user moves it, the drawing follows the size of its pane. */
  #isFitted = true;

  /** With `isGreedy`, the wheel zooms on its own. Otherwise it needs Ctrl, and lets the page scroll. */
  constructor(
    private readonly canvas: HTMLElement,
    isGreedy: () => boolean,
  ) {
    canvas.addEventListener("pointerdown", (event) => this.#drag(event));
    const zoom = (event: WheelEvent) => {
      if (!event.ctrlKey && !event.metaKey && !isGreedy()) return;
      event.preventDefault();
      const { left, top } = canvas.getBoundingClientRect();
      this.zoom(Math.exp(-Math.max(-100, Math.min(100, event.deltaY)) / 400), {
        x: event.clientX - left,
        y: event.clientY - top,
      });
    };
    canvas.addEventListener("wheel", zoom, { passive: false });
  }

  get room(): Size {
    return { width: this.canvas.clientWidth, height: this.canvas.clientHeight };
  }

  /** To be called after each drawing, and when the pane changes size. */
  frame(content: Size, isNew: boolean): void {
    this.#content = content;
    if (isNew || this.#isFitted) this.fit();
    else this.#apply();
  }

  fit(): void {
    const [{ width, height }, scale] = [this.room, fitScale(this.#content, this.room) || 1];
    this.#view = {
      x: (width - this.#content.width * scale) / 2,
      y: (height - this.#content.height * scale) / 2,
      scale,
    };
    this.#isFitted = true;
    this.#apply();
  }

  zoom(by: number, about: Point = { x: this.room.width / 2, y: this.room.height / 2 }): void {
    const { x, y, scale } = this.#view;
    const factor = Math.max(MIN_SCALE, Math.min(MAX_SCALE, scale * by)) / scale;
    this.#view.scale *= factor;
    this.pan((about.x - x) * (1 - factor), (about.y - y) * (1 - factor));
  }

  pan(dx: number, dy: number): void {
    this.#view.x += dx;
    this.#view.y += dy;
    this.#isFitted = false;
    this.#apply();
  }

  /** Centres an element of the drawing, if its own centre is out of sight. */
  reveal(element: Element): void {
    const [item, pane] = [element.getBoundingClientRect(), this.canvas.getBoundingClientRect()];
    const [dx, dy] = [
      pane.x + pane.width / 2 - item.x - item.width / 2,
      pane.y + pane.height / 2 - item.y - item.height / 2,
    ];
    if (Math.abs(dx) > pane.width / 2 - 10 || Math.abs(dy) > pane.height / 2 - 10) this.pan(dx, dy);
  }

  #apply(): void {
    const { x, y, scale } = this.#view;
    this.canvas
      .querySelector(".world")
      ?.setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
  }

  #drag(start: PointerEvent): void {
    if (start.button !== 0) return;
    const done = new AbortController();
    let last = start;
    const move = (event: PointerEvent) => {
      if (event.buttons === 0) return done.abort();
      if (
        last === start &&
        Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) < DRAG_THRESHOLD
      )
        return;
      this.canvas.setPointerCapture(event.pointerId);
      this.pan(event.clientX - last.clientX, event.clientY - last.clientY);
      last = event;
    };
    this.canvas.addEventListener("pointermove", move, { signal: done.signal });
    for (const type of ["pointerup", "pointercancel"])
      this.canvas.addEventListener(type, () => done.abort(), { signal: done.signal });
  }
}
