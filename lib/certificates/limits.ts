const MEGABYTE = 1024 * 1024

/** What one check takes. next.config.js lets an action's body hold `totalBytes` in base64. */
export const LIMITS = { fileBytes: MEGABYTE, totalBytes: 4 * MEGABYTE, files: 20 }
export type Limits = typeof LIMITS

/** Certificates and keys in all the files together. A system's whole trust store fits. */
export const MOST_ITEMS = 300
export const MOST_KEYS = 20
export const LONGEST_CHAIN = 10
/** Rounds of key derivation for one check. A file can ask for billions. */
export const MOST_ROUNDS = 4_000_000
/** IAM's limit for the body and for the key, each in PEM. */
export const IAM_PEM_CHARACTERS = 16_384
