import type { Policy } from '../document/policy'
import { toBuilderCode } from './builder-code'
import { toCdk } from './cdk'
import { toCloudFormation } from './cloudformation'
import { targetOf, type ExportOptions, type Target } from './target'
import { toTerraform } from './terraform'

export { ExportError, type ExportOptions } from './target'

export const EXPORT_FORMATS = [
  { id: 'json', label: 'JSON', extension: 'json' },
  { id: 'compact', label: 'Compact JSON', extension: 'json' },
  { id: 'terraform', label: 'Terraform', extension: 'tf' },
  { id: 'cloudformation', label: 'CloudFormation', extension: 'yaml' },
  { id: 'cdk', label: 'CDK', extension: 'ts' },
  { id: 'typescript', label: 'iamdeck/policy', extension: 'ts' },
] as const

export type ExportFormat = (typeof EXPORT_FORMATS)[number]['id']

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
