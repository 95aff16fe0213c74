export const AWS_POLICIES_FORMAT = 1

/** What the build writes, gzipped. An ARN is the path and name under the account `aws`, in any partition. */
export interface AwsPoliciesFile {
  formatVersion: number
  policies: {
    name: string
    path: string
    versionId: string
    createdAt: number
    updatedAt: number
    document: string
  }[]
}
