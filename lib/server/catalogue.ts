import type { Catalogue } from '@/lib/policy/catalogue'
import { getRuntime } from './runtime'
import { shared } from './shared-state'

export function getCatalogue(): Promise<Catalogue> {
  return shared('catalogue', () => getRuntime().openCatalogue())
}
