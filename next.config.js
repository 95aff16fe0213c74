/** @type {import('next').NextConfig} */
const config = {
  output: 'standalone',
  // Next would leave these out of the bundle, and ship linked copies of them and all that they need.
  transpilePackages: ['@aws-sdk/client-s3', 'pg'],
  poweredByHeader: false,
  devIndicators: false,
  agentRules: false,
  // Image optimisation would pull the native addon sharp into the package.
  images: { unoptimized: true },
  outputFileTracingExcludes: { '*': ['node_modules/sharp/**', 'node_modules/@img/**'] },
  // `npm test` runs tsc by itself, which keeps the first `npm start` short.
  typescript: { ignoreBuildErrors: true },
  // In development Next prints each action's arguments, and those can hold secrets.
  logging: false,
  experimental: {
    // Certificate files travel in base64. lib/certificates/limits.ts has their own limit.
    serverActions: { bodySizeLimit: '6mb' },
    // The package does not hold the maps of a build.
    turbopackSourceMaps: process.env.NODE_ENV !== 'production',
    // This cache is for the next build in the same folder, and CI makes only one.
    turbopackFileSystemCacheForBuild: !process.env.CI,
  },
}

export default config
