import { splitArn } from '../arn'
import type { Action, Catalogue } from '../catalogue'
import type { Matcher } from './matcher'

export function patternOf(arn: string): string[] {
  return splitArn(arn.replace(/\$\{[^{}]*\}/g, '*'))
}

/** The ARN forms that an action takes. Undefined when the catalogue cannot tell. */
export function formsOf(catalogue: Catalogue | undefined, action: Action): string[] | undefined {
  const types = catalogue?.loadedService(action.prefix)?.resourceTypes
  // The reference omits the ARNs of some services, and several services share the Marketplace's prefix.
  if (!types?.length || action.prefix === 'aws-marketplace') return undefined
  const forms = catalogue
    ?.loadedAction(action.id)
    ?.resourceTypes.map(({ name }) => types.find((type) => type.name === name)?.arn)
  return forms?.every((form) => form !== undefined) ? forms.flatMap((form) => form.split(/,\s*/)) : undefined
}

/** Compares the service and the resource's name. The reference is too loose about regions and accounts. */
export function canMatch(matcher: Matcher, form: string, resource: readonly string[]): boolean {
  const [, , service = '*', , , name = '*'] = patternOf(form)
  const [, , givenService = '*', , , given = '*'] = resource
  if (!matcher.overlaps(service, givenService.toLowerCase())) return false
  // A bucket's name holds no slash, which is all that tells a bucket from an object.
  if (form.endsWith(':s3:::${BucketName}')) return !given.includes('/')
  return matcher.overlaps(name, given)
}
