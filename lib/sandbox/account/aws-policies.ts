import { readFile } from 'node:fs/promises'
import { gunzipSync } from 'node:zlib'
import { AWS_POLICIES_FORMAT, type AwsPoliciesFile } from './aws-policies-file'
import { stableId } from './identifiers'
import type { Partition, Policy } from './state'
import { put, type Table } from './table'

async function read(file: string): Promise<AwsPoliciesFile> {
  try {
    const content: AwsPoliciesFile = JSON.parse(gunzipSync(await readFile(file)).toString())
    if (content.formatVersion !== AWS_POLICIES_FORMAT) throw new Error('it has another format version')
    return content
  } catch (cause) {
    const reason = (cause as Error).message
    throw new Error(`Cannot read the AWS managed policies in ${file} (${reason}). Run "npm run build".`, { cause })
  }
}

export async function loadAwsPolicies(file: string, partition: Partition): Promise<Table<Policy>> {
  const table: Table<Policy> = {}
  for (const { name, path, versionId, createdAt, updatedAt, document } of (await read(file)).policies) {
    const number = Number(versionId.slice(1))
    put(table, name, {
      id: stableId('ANPA', name),
      name,
      path,
      createdAt,
      arn: `arn:${partition}:iam::aws:policy${path}${name}`,
      tags: [],
      defaultVersion: number,
      lastVersion: number,
      versions: [{ number, createdAt: updatedAt, document: document.replaceAll('arn:aws:', `arn:${partition}:`) }],
    })
  }
  return table
}

export function isAwsManaged(policy: Policy): boolean {
  return policy.arn.split(':')[4] === 'aws'
}
