import { PolicyError } from '../finding'
import { locate } from '../grammar/problem'
import { structureProblems } from '../grammar/structure'
import { parseJson } from '../json/parse'
import { childOf, itemsOf, type JsonNode } from '../json/tree'
import { COMPACT, PRETTY, writeJson } from '../json/write'
import { requireString } from './arguments'
import { PolicyBuilder } from './policy-builder'
import { readString } from './read-fields'
import { Statement } from './statement'

/** A policy document, immutable. What was read keeps its shape, also through `copy`. */
export class Policy {
  readonly version: string | undefined
  readonly id: string | undefined
  readonly statements: readonly Statement[]
  readonly #node: JsonNode
  readonly #origin: JsonNode | undefined

  private constructor(node: JsonNode, statements: readonly Statement[], origin: JsonNode | undefined) {
    this.version = readString(childOf(node, 'Version'))
    this.id = readString(childOf(node, 'Id'))
    this.statements = Object.freeze([...statements])
    this.#node = node
    this.#origin = origin
    Object.freeze(this)
  }

  static builder(): PolicyBuilder {
    return new PolicyBuilder()
  }

  /**
   * Throws a PolicyError for anything that the model cannot hold without loss. It reads incomplete policies too:
   * `checkPolicy` says whether IAM would accept one.
   */
  static fromJson(text: string): Policy {
    const root = parseJson(requireString(text, 'The policy text'))
    const [first, ...others] = locate(structureProblems(root), root, text)
    if (first) throw new PolicyError([first, ...others])
    const statements = itemsOf(childOf(root, 'Statement')).map((node) => Statement.fromNode(node, node))
    return new Policy(root, statements, root)
  }

  /** @internal */
  static fromNode(node: JsonNode, statements: readonly Statement[], origin: JsonNode | undefined): Policy {
    return new Policy(node, statements, origin)
  }

  /** @internal */
  get node(): JsonNode {
    return this.#node
  }

  /** Compact by default. `pretty` indents by two spaces. */
  toJson({ pretty = false }: { readonly pretty?: boolean } = {}): string {
    return writeJson(this.#node, pretty ? PRETTY : COMPACT)
  }

  toBuilder(): PolicyBuilder {
    return PolicyBuilder.from(this, this.#origin)
  }

  /** A changed copy. What `change` leaves alone is written as before. */
  copy(change: (builder: PolicyBuilder) => unknown): Policy {
    return this.toBuilder().apply(change).build()
  }

  /** The same content in the same order, however it is written. */
  equals(other: Policy): boolean {
    return (
      this.version === other.version &&
      this.id === other.id &&
      this.statements.length === other.statements.length &&
      this.statements.every((statement, index) => statement.equals(other.statements[index]!))
    )
  }
}
