import * as oidc from 'openid-client'
import type { Member } from './rights'
import type { Team } from './settings'

export const CALLBACK_PATH = '/auth/callback'

/** What a browser has to bring back from the provider, besides the code. */
export interface Attempt {
  state: string
  nonce: string
  verifier: string
}

/** The team's OpenID provider: the code flow with PKCE. */
export class Provider {
  private constructor(
    private readonly team: Team,
    private readonly configuration: oidc.Configuration,
  ) {}

  static async discover(team: Team): Promise<Provider> {
    const issuer = new URL(team.oidc.issuer)
    // The settings allow plain HTTP on loopback alone.
    const options = { timeout: 10, execute: issuer.protocol === 'http:' ? [oidc.allowInsecureRequests] : [] }
    const { clientSecret } = team
    const authentication: oidc.ClientAuth = (server, ...rest) => {
      // Basic is what a provider takes when it does not say.
      const takesPost = server.token_endpoint_auth_methods_supported?.includes('client_secret_post')
      const method = !clientSecret
        ? oidc.None()
        : takesPost
          ? oidc.ClientSecretPost(clientSecret)
          : oidc.ClientSecretBasic(clientSecret)
      return method(server, ...rest)
    }
    return new Provider(team, await oidc.discovery(issuer, team.oidc.clientId, undefined, authentication, options))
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

  /** Who came back. Only the groups that the settings name are kept, since a person can have hundreds. */
  async finish(callback: URL, { state, nonce, verifier }: Attempt): Promise<Member> {
    const { nameClaim, groupsClaim } = this.team.oidc
    const checks = { expectedState: state, expectedNonce: nonce, pkceCodeVerifier: verifier }
    const tokens = await oidc.authorizationCodeGrant(this.configuration, callback, checks)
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
    const named = new Set(this.team.accounts.flatMap(({ access }) => access.map(({ group }) => group)))
    return { name, groups: [...named].filter((group) => [claims[groupsClaim]].flat().includes(group)) }
  }
}
