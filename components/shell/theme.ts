export const THEME_COOKIE = 'iamdeck-theme'

export type Theme = 'light' | 'dark'

/** Undefined follows the system. */
export function themeOf(value: string | undefined): Theme | undefined {
  return value === 'light' || value === 'dark' ? value : undefined
}
