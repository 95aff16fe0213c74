import { z } from 'zod'
import * as policies from '@/lib/iam/policies'
import { checkDescription } from '@/lib/model/names'
import { defineChange } from './change'
import { checked, nameInput, pathInput } from './inputs'

const DOCUMENT_LIMIT = 131_072

export const createPolicy = defineChange({
  kind: 'policy.create',
  input: z.object({
    name: nameInput('policy'),
    path: pathInput('policy'),
    description: checked(checkDescription),
    document: z.string().min(1).max(DOCUMENT_LIMIT),
  }),
  target: ({ name }) => ({ type: 'policy', name }),
  plan: async (connection, input) => ({
    summary: `Created policy ${input.name}`,
    apply: () => policies.createPolicy(connection, input),
  }),
})
