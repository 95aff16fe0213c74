import type { JsonNode } from '../json/tree'
import type { Condition, Effect, Principal, StatementFields } from './elements'
import { readFields } from './read-fields'
import { StatementBuilder } from './statement-builder'

/** One statement, immutable. It may be incomplete: only the effect is required. */
export class Statement implements StatementFields {
  declare readonly sid: string | undefined
  declare readonly effect: Effect
  declare readonly principals: readonly Principal[]
  declare readonly notPrincipals: readonly Principal[]
  declare readonly actions: readonly string[]
  declare readonly notActions: readonly string[]
  declare readonly resources: readonly string[]
  declare readonly notResources: readonly string[]
  declare readonly conditions: readonly Condition[]
  readonly #node: JsonNode
  /** The statement as it was read. Every copy takes its shape from it, so undoing an edit restores the text. */
  readonly #origin: JsonNode | undefined

  private constructor(node: JsonNode, origin: JsonNode | undefined) {
    this.#node = node
    this.#origin = origin
    Object.freeze(Object.assign(this, readFields(node)))
  }

  static builder(): StatementBuilder {
    return new StatementBuilder()
  }

  /** @internal */
  static fromNode(node: JsonNode, origin: JsonNode | undefined): Statement {
    return new Statement(node, origin)
  }

  /** @internal */
  get node(): JsonNode {
    return this.#node
  }

  toBuilder(): StatementBuilder {
    return StatementBuilder.from(this, this.#origin)
  }

  /** A changed copy. What `change` leaves alone is written as before. */
  copy(change: (builder: StatementBuilder) => unknown): Statement {
    return this.toBuilder().apply(change).build()
  }

  /** The same content in the same order, however it is written. */
  equals(other: Statement): boolean {
    return this === other || JSON.stringify(this) === JSON.stringify(other)
  }
}
