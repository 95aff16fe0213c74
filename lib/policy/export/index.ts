import type { Policy } from '../document/policy'
import { toBuilderCode } from './builder-code'
import { toCdk } from './cdk'
import { toCloudFormation } from './cloudformation'
import type { ExportFormat } from './formats'
import { targetOf, type ExportOptions, type Target } from './target'
import { toTerraform } from './terraform'

export { EXPORT_FORMATS, type ExportFormat } from './formats'
export { ExportError, type ExportOptions } from './target'

const WRITERS: Record<ExportFormat, (policy: Policy, target: Target) => string> = {
  json: (policy) => `${policy.toJson({ pretty: true })}\n`,
  compact: (policy) => `${policy.toJson()}\n`,
  terraform: toTerraform,
  cloudformation: toCloudFormation,
  cdk: toCdk,
  typescript: toBuilderCode,
}

/** The content of a file. Throws an ExportError for text that the format would run instead of keep. */
export function exportPolicy(policy: Policy, format: ExportFormat, options: ExportOptions = {}): string {
  return WRITERS[format](policy, targetOf(policy, options))
}
