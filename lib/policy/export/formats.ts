export const EXPORT_FORMATS = [
  { id: 'json', label: 'JSON', extension: 'json' },
  { id: 'compact', label: 'Compact JSON', extension: 'json' },
  { id: 'terraform', label: 'Terraform', extension: 'tf' },
  { id: 'cloudformation', label: 'CloudFormation', extension: 'yaml' },
  { id: 'cdk', label: 'CDK', extension: 'ts' },
  { id: 'typescript', label: 'iamdeck/policy', extension: 'ts' },
] as const

export type ExportFormat = (typeof EXPORT_FORMATS)[number]['id']
