import { matching, OTHER_ACCOUNT_FIELD } from './fields'
import { template, type Template, type TemplateField } from './template'

const BUCKET_FIELD: TemplateField<'bucket'> = {
  name: 'bucket',
  label: 'Bucket',
  kind: 'text',
  initial: () => 'amzn-s3-demo-bucket',
  check: matching(
    /^[a-z\d][a-z\d.-]{1,61}[a-z\d]$/,
    "Give the bucket's name: 3 to 63 lower-case letters, digits, dots or hyphens.",
  ),
}

export const BUCKET_TEMPLATES: readonly Template[] = [
  template({
    id: 'bucket-read-only',
    title: 'Read-only on one bucket',
    description: 'Lists one S3 bucket and downloads its objects.',
    type: 'identity',
    fields: [BUCKET_FIELD],
    statements: ({ bucket }, { partition }) => [
      (statement) =>
        statement
          .sid('ListBucket')
          .effect('Allow')
          .addAction('s3:ListBucket', 's3:GetBucketLocation')
          .addResource(`arn:${partition}:s3:::${bucket}`),
      (statement) =>
        statement
          .sid('ReadObjects')
          .effect('Allow')
          .addAction('s3:GetObject')
          .addResource(`arn:${partition}:s3:::${bucket}/*`),
    ],
  }),
  template({
    id: 'bucket-one-principal',
    title: 'Deny a bucket to all but one principal',
    description: 'A bucket policy that shuts out everyone else, you included.',
    type: 'resource',
    fields: [
      BUCKET_FIELD,
      {
        name: 'principal',
        label: 'Principal',
        hint: 'The ARN of the user or role that keeps its access.',
        kind: 'text',
        initial: ({ partition, accountId }) => `arn:${partition}:iam::${accountId}:user/example-user`,
        check: matching(
          /^arn:aws[a-z-]*:iam::\d{12}:(root|(user|role)\/[\w+=,.@/-]+)$/,
          'Give the ARN of a user or a role.',
        ),
      },
    ],
    statements: ({ bucket, principal }, { partition }) => [
      (statement) =>
        statement
          .effect('Deny')
          .addPrincipal('*')
          .addAction('s3:*')
          .addResource(`arn:${partition}:s3:::${bucket}/*`, `arn:${partition}:s3:::${bucket}`)
          .addCondition('ArnNotEquals', 'aws:PrincipalArn', principal),
    ],
  }),
  template({
    id: 'bucket-cross-account-upload',
    title: 'Uploads from another account',
    description: "A bucket policy that lets another account upload, if it gives the bucket's owner full control.",
    type: 'resource',
    fields: [BUCKET_FIELD, OTHER_ACCOUNT_FIELD],
    statements: ({ bucket, account }, { partition }) => [
      (statement) =>
        statement
          .effect('Allow')
          .addPrincipal('AWS', account)
          .addAction('s3:PutObject')
          .addResource(`arn:${partition}:s3:::${bucket}/*`)
          .addCondition('StringEquals', 's3:x-amz-acl', 'bucket-owner-full-control'),
    ],
  }),
]
