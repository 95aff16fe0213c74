import { actionsField, eachMatching, items, matching, REGION_FIELD } from './fields'
import { template, type Template, type TemplateField } from './template'

const TABLE_FIELD: TemplateField<'table'> = {
  name: 'table',
  label: 'Table',
  kind: 'text',
  initial: () => 'example-table',
  check: matching(/^[\w.-]{3,255}$/, 'Give 3 to 255 letters, digits, dots, hyphens or underscores.'),
}

function oneTable(about: Pick<Template, 'id' | 'title' | 'description'>, actions: readonly string[]): Template {
  return template({
    ...about,
    type: 'identity',
    fields: [TABLE_FIELD, REGION_FIELD],
    statements: ({ table, region }, { partition, accountId }) => [
      (statement) =>
        statement
          .effect('Allow')
          .actions(actions)
          .addResource(`arn:${partition}:dynamodb:${region}:${accountId}:table/${table}`),
    ],
  })
}

export const TABLE_TEMPLATES: readonly Template[] = [
  oneTable({ id: 'table-write', title: 'Write to one table', description: 'Puts items into one DynamoDB table.' }, [
    'dynamodb:PutItem',
  ]),
  oneTable(
    {
      id: 'table-read-write',
      title: 'Read and write one table',
      description: 'Puts items into one DynamoDB table, and gets them by key.',
    },
    ['dynamodb:PutItem', 'dynamodb:GetItem'],
  ),
  template({
    id: 'table-attributes',
    title: 'Only some attributes of a table',
    description: 'Reads and writes a DynamoDB table, in requests that name only these attributes.',
    type: 'identity',
    fields: [
      TABLE_FIELD,
      {
        name: 'attributes',
        label: 'Attributes',
        hint: "Include the table's key attributes.",
        kind: 'list',
        initial: () => 'id, name, status',
        check: eachMatching(
          /^(?!.*\$\{)[ -~\u00a1-\u00ff]{1,255}$/,
          'Give attribute names in Latin-1 and without ${, with commas between them.',
        ),
      },
      actionsField(
        ['GetItem', 'BatchGetItem', 'Query', 'PutItem', 'UpdateItem', 'DeleteItem', 'BatchWriteItem']
          .map((name) => `dynamodb:${name}`)
          .join(', '),
        'dynamodb',
      ),
    ],
    statements: ({ table, attributes, actions }, { partition }) => [
      (statement) =>
        statement
          .effect('Allow')
          .actions(items(actions))
          .addResource(`arn:${partition}:dynamodb:*:*:table/${table}`)
          .addCondition('ForAllValues:StringEquals', 'dynamodb:Attributes', items(attributes))
          .addCondition('StringEqualsIfExists', 'dynamodb:Select', 'SPECIFIC_ATTRIBUTES')
          // Without this, a request that names no attribute would pass, and could read them all.
          .addCondition('Null', 'dynamodb:Attributes', false),
    ],
  }),
]
