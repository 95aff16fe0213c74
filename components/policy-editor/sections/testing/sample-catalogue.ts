import { Catalogue, type ActionDetail, type ConditionKey, type ServiceDetail } from '@/lib/policy/catalogue'

const action = (name: string, description: string, type?: string, more?: Partial<ActionDetail>): ActionDetail => ({
  name,
  description,
  accessLevel: 'Write',
  conditionKeys: [],
  dependentActions: [],
  resourceTypes: type ? [{ name: type, required: true, conditionKeys: [] }] : [],
  ...more,
})
const key = (key: string, type: ConditionKey['type'], multiValued = false) => ({
  key,
  type,
  multiValued,
  description: '',
})

const SERVICES: ServiceDetail[] = [
  {
    prefix: 'lightsail',
    title: 'Lightsail',
    actions: [action('DeleteBucket', 'Deletes a bucket')],
    resourceTypes: [],
    conditionKeys: [],
  },
  {
    prefix: 's3',
    title: 'Simple Storage',
    actions: [
      action('DeleteBucket', 'Deletes a bucket', 'bucket'),
      action('DeleteBucketPolicy', 'Deletes its policy', 'bucket'),
      action('ListAllMyBuckets', 'Lists buckets'),
      action('ListBucket', 'Lists objects', 'bucket', { conditionKeys: ['s3:max-keys'] }),
      action('PutObject', 'Uploads a file', 'object', {
        conditionKeys: ['s3:RequestObjectTag/<key>'],
        dependentActions: ['s3:ListBucket'],
      }),
    ],
    resourceTypes: [
      { name: 'bucket', arn: 'arn:${Partition}:s3:::${BucketName}', conditionKeys: [] },
      { name: 'object', arn: 'arn:${Partition}:s3:::${BucketName}/${ObjectName}', conditionKeys: [] },
    ],
    conditionKeys: [key('s3:max-keys', 'Numeric'), key('s3:RequestObjectTag/<key>', 'String')],
  },
]

/** A small sample catalogue, with `s3` loaded. */
export async function sampleCatalogue() {
  const services = SERVICES.map(({ prefix, title, actions }) => ({
    prefix,
    title,
    actions: actions.map(({ name }) => name),
    levels: 'W'.repeat(actions.length),
  }))
  const globalConditionKeys = [key('aws:SourceIp', 'IPAddress'), key('aws:TagKeys', 'String', true)]
  const descriptions = Object.fromEntries(
    SERVICES.map(({ prefix, actions }) => [prefix, actions.map(({ description }) => description)]),
  )
  const catalogue = new Catalogue(
    { version: 1, date: '2026-01-01', services, globalConditionKeys },
    async (file) => SERVICES.find(({ prefix }) => file === `services/${prefix}.json`) ?? descriptions,
  )
  await catalogue.service('s3')
  return catalogue
}
