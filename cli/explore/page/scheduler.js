// Decides what is asked when. A task has one request at a time, so an old answer cannot replace
// a newer one.

import { run, toForm } from "./run.js";

/** In a drag a live request gets this long to finish, or no picture would come until it stopped. */
const GRACE_MS = 400;
/** The other tasks wait for a pause, and then run a few at a time. */
const PAUSE_MS = 120;
const MOST_AT_ONCE = 2;

export class Scheduler {
  #tasks;
  #onChange;
  #setting = null;
  #isMoving = false;
  #pause = null;

  /**
   * Each task has `ask(setting)`, which gives a query or null, and `take(answer)`. Those that are
   * `live` follow a drag. They start in the order given.
   */
  constructor(tasks, onChange) {
    this.#tasks = tasks.map((task) => ({ ...task, form: null, isDue: false, request: null }));
    this.#onChange = onChange;
  }

  /**
   * A panel is busy while an answer is still to come, and stale until it has the first for this
   * setting. `wanted` is the {query, setting} of its last task, or null.
   */
  progress(panel) {
    const tasks = this.#tasks.filter((task) => task.panel === panel);
    const { query } = tasks.at(-1);
    return {
      isBusy: tasks.some((task) => task.isDue),
      isStale: tasks.every((task) => task.isDue),
      wanted: query ? { query, setting: this.#setting } : null,
    };
  }

  /** A null setting cancels everything. */
  update(setting, isMoving) {
    this.#setting = setting;
    for (const task of this.#tasks) {
      task.query = setting && task.ask(setting);
      const form = task.query && toForm(task.query);
      if (form === task.form && !task.isLost) continue;
      Object.assign(task, { form, isDue: form !== null, isLost: false });
      if (isMoving && task.live && task.isDue) this.#cancelAfterGrace(task);
      else this.#cancel(task);
    }
    this.#isMoving = isMoving;
    this.#restartPause();
    this.#startDue();
  }

  #restartPause() {
    clearTimeout(this.#pause);
    this.#pause = setTimeout(() => {
      this.#pause = null;
      this.#startDue();
    }, this.#isMoving ? PAUSE_MS : 0);
  }

  #cancel(task) {
    task.request?.controller.abort();
    task.request = null;
  }

  #cancelAfterGrace(task) {
    const { request } = task;
    if (!request) return;
    request.timer ??= setTimeout(() => {
      if (task.request !== request) return;
      this.#cancel(task);
      this.#startDue();
    }, request.start + GRACE_MS - performance.now());
  }

  #startDue() {
    for (const task of this.#tasks) {
      const running = this.#tasks.filter((other) => other.request);
      const hasRoom = this.#pause === null && running.length < MOST_AT_ONCE && !running.some((other) => other.live);
      if (task.isDue && !task.request && (task.live || hasRoom)) this.#start(task);
    }
    this.#onChange();
  }

  async #start(task) {
    const { form, query } = task;
    const setting = this.#setting;
    const request = { controller: new AbortController(), start: performance.now() };
    task.request = request;
    const outcome = await run(form, request.controller.signal);
    if (task.request !== request) return;
    Object.assign(task, { request: null, isDue: form !== task.form, isLost: outcome.isLost });
    try {
      task.take({ ...outcome, query, setting });
    } finally {
      if (task.live) this.#restartPause(); // so that the others do not hold up its drawing
      this.#startDue();
    }
  }
}
