import type { ServiceDetail } from '@/lib/policy/catalogue'
import type { Scope } from './action-scope'
import { fillingOf, literalsOf, type Filling } from './placeholders'

export interface ArnForm {
  prefix: string
  name: string
  template: string
}

/** For an ARN that no resource type describes. */
export const GENERAL_FORM: ArnForm = {
  prefix: '',
  name: 'Other',
  template: 'arn:${Partition}:${ServicePrefix}:${Region}:${Account}:${Resource}',
}

export function mayBeEmpty(form: ArnForm, placeholder: string): boolean {
  return form === GENERAL_FORM && (placeholder === 'Region' || placeholder === 'Account')
}

/** A form for each of a service's ARNs. A few resource types have more than one. */
export function formsOf({ prefix, resourceTypes }: ServiceDetail, only?: ReadonlySet<string>): ArnForm[] {
  return resourceTypes
    .filter(({ name }) => only?.has(name) ?? true)
    .flatMap(({ name, arn }) =>
      arn.split(/,\s*(?=arn:)/).map((template, at) => ({ prefix, name: at ? `${name} (${at + 1})` : name, template })),
    )
}

/** The forms that these actions take: first the types that an action requires, then the simplest. */
export function formsInScope(scope: Scope): ArnForm[] {
  return scope.flatMap(({ service, actions }) => {
    const taken = actions.flatMap(({ resourceTypes }) => resourceTypes)
    const required = new Set(taken.filter((type) => type.required).map(({ name }) => name))
    return formsOf(service, new Set(taken.map(({ name }) => name))).sort(
      (a, b) => Number(required.has(b.name)) - Number(required.has(a.name)) || a.template.length - b.template.length,
    )
  })
}

/** The most specific form that an ARN fills completely. */
export function readArn(arn: string, forms: readonly ArnForm[]): { form: ArnForm; filling: Filling } {
  const fixedLength = ({ template }: ArnForm): number => literalsOf(template).join('').length
  for (const form of forms.toSorted((a, b) => fixedLength(b) - fixedLength(a))) {
    const filling = fillingOf(form.template, arn)
    if (filling && Object.values(filling).every(Boolean)) return { form, filling }
  }
  return { form: GENERAL_FORM, filling: fillingOf(GENERAL_FORM.template, arn) ?? {} }
}

export function isArn(text: string): boolean {
  return fillingOf(GENERAL_FORM.template, text) !== undefined
}
