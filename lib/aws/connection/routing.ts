import { createHash } from 'node:crypto'
import { stat } from 'node:fs/promises'
import { homedir } from 'node:os'
import { OTHER_SERVICES, type ConnectionSettings, type OtherService, type Route } from '@/lib/model/connection'
import { refuse, type ProblemKind } from '@/lib/model/problem'
import { chainOf, profileOf, readProfiles, type Profiles, type Section } from './profiles'

/** A role's profile takes what it does not say from the profile that it is assumed from. */
function sectionsOf({ credentials }: ConnectionSettings, profiles: Profiles): Section[] {
  return [...chainOf(profiles, profileOf(credentials) ?? 'default').values()]
}

const settingOf = (sections: Section[], key: string): string | undefined => sections.find((it) => it[key])?.[key]

/** In the AWS CLI's order. The SDK would take `endpoint_url` from the default profile, whichever one is in use. */
export function endpointOf(
  service: 'iam' | 'sts' | 'sso' | OtherService,
  settings: ConnectionSettings,
  profiles: Profiles,
): string | undefined {
  if (settings.endpoint && service !== 'sso') return settings.endpoint
  const { env } = process
  const sections = sectionsOf(settings, profiles)
  const ignored = env.AWS_IGNORE_CONFIGURED_ENDPOINT_URLS || settingOf(sections, 'ignore_configured_endpoint_urls')
  if (ignored?.toLowerCase() === 'true') return undefined
  const inFiles = sections.map(
    (section) => profiles[`services.${section.services}`]?.[`${service}.endpoint_url`] ?? section.endpoint_url,
  )
  return env[`AWS_ENDPOINT_URL_${service.toUpperCase()}`] || env.AWS_ENDPOINT_URL || inFiles.find(Boolean)
}

function checked(endpoint: string | undefined, kind: ProblemKind = 'credentials'): string | undefined {
  if (endpoint === undefined || (/^https?:\/\//i.test(endpoint) && URL.canParse(endpoint))) return endpoint
  const advice = 'Give `AWS_ENDPOINT_URL` or `endpoint_url` a URL that starts with http:// or https://.'
  return refuse(kind, `The endpoint “${endpoint}” is not a URL.`, advice)
}

/** Undefined for AWS. An account on a custom endpoint is not AWS's, so none of its calls may go there. */
export function otherEndpointOf(service: OtherService, { route, endpoint }: ConnectionSettings): string | undefined {
  const own = route?.[service] ?? endpoint
  if (own === undefined && route?.iam) {
    const variable = `AWS_ENDPOINT_URL_${service.toUpperCase()}`
    refuse('failed', `IAM has a custom endpoint, and ${service} has none.`, `Set \`${variable}\`.`)
  }
  return checked(own, 'failed')
}

/** A profile's own region beats AWS_REGION, which may be in another partition, or one that its account has not enabled. */
function regionOf({ region, credentials }: ConnectionSettings, sections: Section[]): string | undefined {
  const inFiles = settingOf(sections, 'region')
  const inEnvironment = process.env.AWS_REGION || process.env.AWS_DEFAULT_REGION
  return region || (credentials.kind === 'profile' ? inFiles || inEnvironment : inEnvironment || inFiles)
}

/** Completes settings from the environment, and from the AWS files as they are now. It contacts nothing. */
export async function withRoute(settings: ConnectionSettings): Promise<ConnectionSettings> {
  if (settings.credentials.kind === 'static' || settings.credentials.kind === 'snapshot') return settings
  const profiles = await readProfiles()
  const sections = sectionsOf(settings, profiles)
  const region = regionOf(settings, sections)
  const caBundle = (process.env.AWS_CA_BUNDLE || settingOf(sections, 'ca_bundle'))?.replace(/^~(?=[\\/])/, homedir)
  const [iam, sts, sso] = (['iam', 'sts', 'sso'] as const).map((it) => checked(endpointOf(it, settings, profiles)))
  // These are checked when they are used, so that a bad one does not stand in IAM's way.
  const others = Object.fromEntries(OTHER_SERVICES.map((it) => [it, endpointOf(it, settings, profiles)]))
  const bundleChangedAt = caBundle && (await stat(caBundle).catch(() => undefined))?.mtimeMs
  const ssoSession = profiles[`sso-session.${settingOf(sections, 'sso_session')}`]
  const revision = createHash('sha256')
    .update(JSON.stringify([sections, ssoSession, iam, sts, sso, others, bundleChangedAt]))
    .digest('hex')
  const route: Route = { ...others, iam, sts, sso, caBundle, revision }
  return { ...settings, region, route }
}
