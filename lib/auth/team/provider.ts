import * as oidc from 'openid-client'
import { groupsOf } from './groups'
import { refusesClient } from './provider-errors'
import type { Member } from './rights'
import { CLIENT_AUTH_METHODS, type ClientAuthMethod, type Team } from './settings'

export const CALLBACK_PATH = '/auth/callback'

/** What a browser has to bring back from the provider, besides the code. */
export interface Attempt {
  state: string
  nonce: string
  verifier: string
}

const AUTHENTICATIONS = { client_secret_post: oidc.ClientSecretPost, client_secret_basic: oidc.ClientSecretBasic }

/**
 * The ways to send the client's secret, in the order to try them. A provider lists what any client may use, but can
 * hold each client to the one that was registered for it, which discovery does not tell.
 */
function methodsOf({ oidc: { clientAuthMethod } }: Team, server: oidc.ServerMetadata): ClientAuthMethod[] {
  if (clientAuthMethod) return [clientAuthMethod]
  const listed = CLIENT_AUTH_METHODS.filter((method) => server.token_endpoint_auth_methods_supported?.includes(method))
  // Basic is the standard's default.
  return listed.length > 0 ? listed : ['client_secret_basic']
}

/** The team's OpenID provider: the code flow with PKCE. */
export class Provider {
  private constructor(
    private readonly team: Team,
    private configuration: oidc.Configuration,
    /** The same with the other way of sending the secret, where the client may be registered for either. */
    private alternative?: oidc.Configuration,
  ) {}

  static async discover(team: Team, fetch: oidc.CustomFetch): Promise<Provider> {
    const issuer = new URL(team.oidc.issuer)
    // The settings allow plain HTTP on loopback alone.
    const execute = issuer.protocol === 'http:' ? [oidc.allowInsecureRequests] : []
    const configure = (authentication: oidc.ClientAuth): Promise<oidc.Configuration> =>
      oidc.discovery(issuer, team.oidc.clientId, undefined, authentication, {
        timeout: 10,
        execute,
        [oidc.customFetch]: fetch,
      })
    const asPublicClient = await configure(oidc.None())
    const { clientSecret } = team
    if (!clientSecret) return new Provider(team, asPublicClient)
    const methods = methodsOf(team, asPublicClient.serverMetadata())
    const [first, second] = await Promise.all(methods.map((method) => configure(AUTHENTICATIONS[method](clientSecret))))
    return new Provider(team, first!, second)
  }

  async begin(): Promise<{ attempt: Attempt; location: string }> {
    const attempt = { state: oidc.randomState(), nonce: oidc.randomNonce(), verifier: oidc.randomPKCECodeVerifier() }
    const location = oidc.buildAuthorizationUrl(this.configuration, {
      redirect_uri: this.team.url + CALLBACK_PATH,
      scope: [...new Set(['openid', ...this.team.oidc.scopes])].join(' '),
      state: attempt.state,
      nonce: attempt.nonce,
      code_challenge: await oidc.calculatePKCECodeChallenge(attempt.verifier),
      code_challenge_method: 'S256',
    }).href
    return { attempt, location }
  }

  /** Exchanges the code for tokens. If the provider refuses the client, the other method is tried, and kept if taken. */
  private async redeem(
    callback: URL,
    { state, nonce, verifier }: Attempt,
  ): ReturnType<typeof oidc.authorizationCodeGrant> {
    const checks = { expectedState: state, expectedNonce: nonce, pkceCodeVerifier: verifier }
    const { configuration, alternative } = this
    try {
      return await oidc.authorizationCodeGrant(configuration, callback, checks)
    } catch (error) {
      if (!alternative || !refusesClient(error)) throw error
      const retried = oidc.authorizationCodeGrant(alternative, callback, checks)
      // If the first try has used the code up, this sign-in fails, but the next one starts with the right method.
      if (await retried.then(() => false, refusesClient)) throw error
      this.configuration = alternative
      this.alternative = configuration
      return retried
    }
  }

  /** Who came back from the provider. Throws NoGroups for a person who has no access. */
  async finish(callback: URL, attempt: Attempt): Promise<Member> {
    const { nameClaim, groupsClaim } = this.team.oidc
    const tokens = await this.redeem(callback, attempt)
    const signed = tokens.claims()!
    // Some providers keep such claims out of the ID token.
    const asksAgain =
      !(nameClaim in signed && groupsClaim in signed) && this.configuration.serverMetadata().userinfo_endpoint
    const claims: Record<string, unknown> = {
      ...(asksAgain && (await oidc.fetchUserInfo(this.configuration, tokens.access_token, signed.sub))),
      ...signed,
    }
    const name = claims[nameClaim]
    if (typeof name !== 'string' || !name)
      throw new Error(`The provider gave no claim "${nameClaim}" (oidc.nameClaim).`)
    if (nameClaim === 'email' && String(claims.email_verified) === 'false')
      throw new Error('The provider has not verified the email address.')
    return { name, personId: signed.sub, groups: groupsOf(this.team, name, claims) }
  }
}
