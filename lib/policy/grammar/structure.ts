// The rules without which a document cannot be held in the model: known keys, and values of the right kind.
import { childOf, itemsOf, membersOf, type JsonNode, type Path } from '../json/tree'
import { POLICY_KEYS, PRINCIPAL_TYPES, STATEMENT_KEYS } from '../document/elements'
import { fault, LEGACY, SYNTAX, type Problem, type Problems } from './problem'

function wrongType(path: Path, message: string): Problem {
  return { ...fault('wrong-type', message), path }
}

function* unknownKeys(node: JsonNode, path: Path, known: readonly string[], owner: string): Problems {
  for (const { key } of membersOf(node)) {
    if (known.includes(key.value)) continue
    const typed = key.value.trim().toLowerCase()
    const meant = known.find((name) => [name.toLowerCase(), `${name.toLowerCase()}s`].includes(typed))
    const hint = meant ? `Did you mean "${meant}"?` : `Its keys are ${known.join(', ')}.`
    yield {
      ...fault('unknown-key', `"${key.value}" is not a key of ${owner}. ${hint}`),
      path: [...path, key.value],
      part: 'key',
      replacement: meant && !childOf(node, meant) ? meant : undefined,
    }
  }
}

function* oneString(parent: JsonNode, path: Path, key: string): Problems {
  const node = childOf(parent, key)
  if (node && node.kind !== 'string') yield wrongType([...path, key], `${key} must be a string.`)
}

function* stringList(parent: JsonNode, path: Path, key: string): Problems {
  for (const [index, item] of itemsOf(childOf(parent, key)).entries()) {
    if (item.kind !== 'string') yield wrongType([...path, key, index], `${key} must be a string or a list of strings.`)
  }
}

function* effect(statement: JsonNode, path: Path): Problems {
  const node = childOf(statement, 'Effect')
  if (!node) {
    yield { ...fault('missing-effect', 'This statement needs an Effect: "Allow" or "Deny".'), path }
  } else if (node.kind !== 'string' || !/^(Allow|Deny)$/.test(node.value)) {
    const onlyCase = node.kind === 'string' && /^(Allow|Deny)$/i.test(node.value)
    const message = 'Effect must be exactly "Allow" or "Deny".'
    const replacement = onlyCase ? (/^a/i.test(node.value) ? 'Allow' : 'Deny') : undefined
    yield { ...fault('invalid-effect', message, onlyCase ? LEGACY : SYNTAX), path: [...path, 'Effect'], replacement }
  }
}

function* principal(statement: JsonNode, statementPath: Path, key: string): Problems {
  const node = childOf(statement, key)
  const path = [...statementPath, key]
  if (!node || (node.kind === 'string' && node.value === '*')) return
  if (node.kind !== 'object')
    return yield wrongType(path, `${key} must be "*" or an object such as {"AWS": "111122223333"}.`)
  yield* unknownKeys(node, path, PRINCIPAL_TYPES, 'a principal')
  for (const type of PRINCIPAL_TYPES) yield* stringList(node, path, type)
}

function* condition(node: JsonNode | undefined, path: Path): Problems {
  if (node && node.kind !== 'object') yield wrongType(path, 'Condition must be an object whose keys are operators.')
  for (const { key: operator, value: block } of membersOf(node)) {
    if (block.kind !== 'object') {
      yield wrongType(
        [...path, operator.value],
        `${operator.value} must be an object of condition keys and their values.`,
      )
    }
    for (const { key, value } of membersOf(block)) {
      for (const [index, item] of itemsOf(value).entries()) {
        if (['string', 'number', 'boolean'].includes(item.kind)) continue
        yield wrongType(
          [...path, operator.value, key.value, index],
          'A condition value must be a string, a number or a boolean.',
        )
      }
    }
  }
}

function* statement(node: JsonNode, path: Path): Problems {
  if (node.kind !== 'object') return yield wrongType(path, 'A statement must be an object.')
  yield* unknownKeys(node, path, STATEMENT_KEYS, 'a statement')
  yield* oneString(node, path, 'Sid')
  yield* effect(node, path)
  for (const key of ['Principal', 'NotPrincipal']) yield* principal(node, path, key)
  for (const key of ['Action', 'NotAction', 'Resource', 'NotResource']) yield* stringList(node, path, key)
  yield* condition(childOf(node, 'Condition'), [...path, 'Condition'])
}

export function* structureProblems(root: JsonNode): Problems {
  if (root.kind !== 'object') return yield wrongType([], 'A policy must be a JSON object.')
  yield* unknownKeys(root, [], POLICY_KEYS, 'a policy')
  yield* oneString(root, [], 'Version')
  yield* oneString(root, [], 'Id')
  const statements = childOf(root, 'Statement')
  if (!statements) yield { ...fault('missing-statement', 'The policy needs a Statement.'), path: [] }
  for (const [index, node] of itemsOf(statements).entries()) yield* statement(node, ['Statement', index])
}
