import { splitArn } from '../arn'
import type { Action } from '../catalogue'
import { hasWildcard } from '../wildcard'
import { itemsUnder, warning, type Advice, type Item, type Subject } from './advice'

const isLiteral = (field: string): boolean => field !== '' && !hasWildcard(field) && !field.includes('${')

function* arnAdvice(item: Item): Advice {
  const { value } = item
  const fields = splitArn(value)
  const [, , service = '', region = '', account = '', name = ''] = fields
  if (fields.length < 6) return
  const placeholder = /<[\w -]{1,60}>|\{\{[\w .-]{1,60}\}\}/.exec(value)?.[0]
  if (placeholder) return yield warning('placeholder', item, `${placeholder} looks like a blank still to be filled in.`)
  if (value !== value.trimEnd()) {
    yield warning('arn-whitespace', item, 'This ARN ends in a space, which the name would have to end in too.')
  }
  if (isLiteral(service) && service !== service.toLowerCase()) {
    const replacement = fields.with(2, service.toLowerCase()).join(':')
    yield warning('arn-service-case', item, 'The service in an ARN is written in lower case.', { replacement })
  }
  if (isLiteral(region) && !/^[a-z]{2,4}(-[a-z]+)+-\d+$|global$/.test(region)) {
    yield warning('invalid-region', item, `"${region}" is not the name of a region, such as eu-west-1.`)
  }
  if (
    service === 's3' &&
    region === '' &&
    isLiteral(account) &&
    !/^(accesspoint|access-grants|async-request)/.test(name)
  ) {
    yield warning(
      'bucket-with-account',
      item,
      "A bucket's ARN has no account. To require one, use aws:ResourceAccount.",
    )
  } else if (isLiteral(account) && !/^\d{12}$|^(aws|amazon)\b/.test(account) && service !== 'apigateway') {
    yield warning('invalid-account', item, `"${account}" is not an account id, which has 12 digits.`)
  }
}

function patternOf(arn: string): string[] {
  return splitArn(arn.replace(/\$\{[^{}]*\}/g, '*'))
}

/** The ARN forms that an action takes. Undefined when the catalogue cannot tell. */
function formsOf({ catalogue }: Subject, action: Action): string[] | undefined {
  const types = catalogue?.loadedService(action.prefix)?.resourceTypes
  // The reference omits the ARNs of some services, and several services share the Marketplace's prefix.
  if (!types?.length || action.prefix === 'aws-marketplace') return undefined
  const forms = catalogue
    ?.loadedAction(action.id)
    ?.resourceTypes.map(({ name }) => types.find((type) => type.name === name)?.arn)
  return forms?.every((form) => form !== undefined) ? forms.flatMap((form) => form.split(/,\s*/)) : undefined
}

/** Compares the service and the resource's name. The reference is too loose about regions and accounts. */
function canMatch({ matcher }: Subject, form: string, resource: readonly string[]): boolean {
  const [, , service = '*', , , name = '*'] = patternOf(form)
  const [, , givenService = '*', , , given = '*'] = resource
  if (!matcher.overlaps(service, givenService.toLowerCase())) return false
  // A bucket's name holds no slash, which is all that tells a bucket from an object.
  if (form.endsWith(':s3:::${BucketName}')) return !given.includes('/')
  return matcher.overlaps(name, given)
}

function* fitAdvice(subject: Subject): Advice {
  const { statement, matcher } = subject
  if (statement.resources.length === 0 || statement.resources.includes('*')) return
  const resources = statement.resources.map(patternOf)
  if (resources.some(([scheme]) => scheme !== 'arn')) return
  const verdicts = new Map<string, boolean>()
  function fits(form: string): boolean {
    if (!verdicts.has(form)) {
      verdicts.set(
        form,
        !matcher.spend(resources.length, form.length) || resources.some((one) => canMatch(subject, form, one)),
      )
    }
    return verdicts.get(form)!
  }
  for (const item of itemsUnder(subject, 'Action')) {
    const actions = matcher.expand(item.value)
    if (!actions?.length) continue
    const taken = new Set<string>()
    const mayMatch = actions.some((action) => {
      const forms = matcher.spend(10) ? formsOf(subject, action) : undefined
      for (const form of forms ?? []) taken.add(form)
      return !forms || forms.some(fits)
    })
    if (mayMatch) continue
    const [example] = taken
    if (example) {
      const message = `By the catalogue, ${item.value} applies to none of this statement's resources. It takes ARNs such as ${example}.`
      yield warning('action-resource-mismatch', item, message)
    } else if (!resources.some(([, , , , , name = '*']) => name === '*')) {
      const message = `By the catalogue, ${item.value} works only with "Resource": "*". Give it a statement of its own.`
      yield warning('action-needs-star', item, message)
    }
  }
}

export function* resourceAdvice(subject: Subject): Advice {
  for (const item of itemsUnder(subject, 'Resource', 'NotResource')) yield* arnAdvice(item)
  yield* fitAdvice(subject)
}
