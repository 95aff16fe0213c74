import { z } from 'zod'
import * as policies from '@/lib/iam/policies'
import { checkDescription } from '@/lib/model/names'
import { defineChange } from './change'
import { documentInput, requireValidDocument } from './documents'
import { checked, nameInput, pathInput } from './inputs'

export const createPolicy = defineChange({
  kind: 'policy.create',
  input: z.object({
    name: nameInput('policy'),
    path: pathInput('policy'),
    description: checked(checkDescription),
    document: documentInput,
  }),
  target: ({ name }) => ({ type: 'policy', name }),
  async plan(connection, input) {
    await requireValidDocument(connection, input.document, 'identity')
    return { summary: `Created policy ${input.name}`, apply: () => policies.createPolicy(connection, input) }
  },
})
