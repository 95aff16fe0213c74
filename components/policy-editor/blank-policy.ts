import { Policy } from '@/lib/policy'

/** Where a new policy starts: one statement that allows nothing yet. */
export const BLANK_POLICY = Policy.builder()
  .addStatement((statement) => statement.effect('Allow'))
  .build()
  .toJson({ pretty: true })
