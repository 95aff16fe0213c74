export function partitionOf(arn: string): string {
  return arn.split(':')[1] ?? ''
}

/** The last part of an IAM ARN, after its path. */
export function nameOf(arn: string): string {
  return arn.slice(arn.lastIndexOf('/') + 1)
}

export function isAwsManaged(policyArn: string): boolean {
  return policyArn.split(':')[4] === 'aws'
}
