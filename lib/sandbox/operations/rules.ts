import type { TextRule } from '../protocol/params'

/** Look-ups accept 128 characters, even for users, whose names hold 64. */
export const NAME: TextRule = {
  max: 128,
  pattern: /^[\w+=,.@-]+$/,
  must: 'contain only alphanumeric characters and/or the following: +=,.@_-',
}
export const SHORT_NAME: TextRule = { ...NAME, max: 64 }

export const PATH: TextRule = {
  max: 512,
  pattern: /^\/([!-~]+\/)?$/,
  must: 'begin and end with / and contain only alphanumeric characters and/or / characters.',
}
export const POLICY_PATH: TextRule = { ...PATH, pattern: /^(\/[\w.,+@=-]+)*\/$/ }
export const PATH_PREFIX: TextRule = {
  max: 512,
  pattern: /^\/[!-\u007f]*$/,
  must: 'begin with the / character and contain only alphanumeric characters and/or / characters.',
}

export const DOCUMENT: TextRule = {
  max: 131072,
  pattern: /^[\t\n\r -\u00ff]+$/,
  must: 'contain only printable ASCII characters.',
}
export const POLICY_DESCRIPTION: TextRule = { min: 0, max: 1000 }
export const ROLE_DESCRIPTION: TextRule = { min: 0, max: 1000, pattern: /^[\t\n\r -~\u00a1-\u00ff]*$/ }
export const ARN: TextRule = { max: 2048 }
export const ACCESS_KEY_ID: TextRule = { min: 16, max: 128, pattern: /^\w+$/ }
export const VERSION_ID: TextRule = { max: 128, pattern: /^v[1-9]\d*(\.[A-Za-z0-9-]*)?$/ }
export const TAG_KEY: TextRule = { max: 128, pattern: /^[\p{L}\p{Z}\p{N}_.:/=+\-@]*$/u }
export const TAG_VALUE: TextRule = { ...TAG_KEY, min: 0, max: 256 }
