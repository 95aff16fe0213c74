import { CALLER_KEYS, readCaller } from '../evaluate/caller'
import { lookUpFor, statedKeys } from '../evaluate/context'
import type { LookUp } from '../evaluate/pattern'
import type { RequestContext } from '../evaluate/types'
import type { Subject } from './types'

/** Which condition keys are settled, and to what. */
export class Knowledge {
  readonly lookUp: LookUp
  private readonly stated: ReturnType<typeof statedKeys>

  constructor(
    private readonly subject: Subject,
    /** Values that were picked for variables, which an example has to state. */
    readonly assumed: RequestContext = {},
  ) {
    const context = { ...subject.context, ...assumed }
    this.stated = statedKeys(context)
    this.lookUp = lookUpFor(readCaller(subject.principal ?? ''), context)
  }

  settles(key: string): boolean {
    const name = key.toLowerCase()
    if (this.stated.has(name)) return true
    return (
      this.subject.principal !== undefined && (Object.hasOwn(CALLER_KEYS, name) || name.startsWith('aws:principaltag/'))
    )
  }

  assuming(context: RequestContext): Knowledge {
    return new Knowledge(this.subject, context)
  }
}
