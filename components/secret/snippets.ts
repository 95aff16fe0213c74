export interface KeyPair {
  id: string
  secret: string
  userName: string
}

const forShell = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`
const forPowerShell = (text: string): string => `'${text.replace(/['‘’]/g, '$&$&')}'`

export const SNIPPETS = [
  {
    value: 'credentials',
    label: 'Credentials file',
    write: ({ id, secret, userName }: KeyPair): string =>
      `[${userName}]\naws_access_key_id = ${id}\naws_secret_access_key = ${secret}\n`,
  },
  {
    value: 'shell',
    label: 'Shell',
    // A session token left from earlier credentials would make the new key fail.
    write: ({ id, secret }: KeyPair): string =>
      `export AWS_ACCESS_KEY_ID=${forShell(id)}\nexport AWS_SECRET_ACCESS_KEY=${forShell(secret)}\nunset AWS_SESSION_TOKEN\n`,
  },
  {
    value: 'powershell',
    label: 'PowerShell',
    write: ({ id, secret }: KeyPair): string =>
      `$Env:AWS_ACCESS_KEY_ID = ${forPowerShell(id)}\n$Env:AWS_SECRET_ACCESS_KEY = ${forPowerShell(secret)}\n$Env:AWS_SESSION_TOKEN = $null\n`,
  },
  {
    value: 'env',
    label: '.env',
    // Unquoted, because `docker --env-file` would keep the quotes.
    write: ({ id, secret }: KeyPair): string => `AWS_ACCESS_KEY_ID=${id}\nAWS_SECRET_ACCESS_KEY=${secret}\n`,
  },
] as const

/** The file that AWS's console gives. Programs read it, so the secret stands exactly as it is. */
export function consoleCsv({ id, secret }: KeyPair): string {
  return `Access key ID,Secret access key\n${id},${secret}\n`
}
