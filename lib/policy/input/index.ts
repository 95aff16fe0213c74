export { cleanPolicyText, type CleanedPolicy } from './clean'
export { decodePolicyFile, MAX_FILE_BYTES } from './decode'
