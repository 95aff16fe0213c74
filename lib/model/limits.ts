/** In characters, without white space. */
export const MANAGED_POLICY_SIZE = 6144
/** The default. An account can have it raised. */
export const TRUST_POLICY_SIZE = 2048
