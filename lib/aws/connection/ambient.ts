import { AsyncLocalStorage } from 'node:async_hooks'

interface Frame {
  owner: object
  value: unknown
  outer?: Frame
}

const frames = new AsyncLocalStorage<Frame>()

/**
 * An `AsyncLocalStorage` for an object of which there are many. Node keeps each real one for good, and copies from
 * every one of them into each new promise, so one for each account or person would slow the whole process down.
 */
export class Ambient<Value> {
  run<Output>(value: Value, work: () => Output): Output {
    return frames.run({ owner: this, value, outer: frames.getStore() }, work)
  }

  getStore(): Value | undefined {
    let frame = frames.getStore()
    while (frame && frame.owner !== this) frame = frame.outer
    return frame?.value as Value | undefined
  }
}
