export const KEYS_PER_USER = 2

export const OWN_KEY_REASON = 'The console is signed in with this key, and would lock itself out.'
export const OWN_KEY_ADVICE =
  'To rotate it, create the new key, put that in your credentials, restart the console with it, and then finish the rotation.'
