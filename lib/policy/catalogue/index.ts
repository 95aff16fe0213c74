export { Catalogue } from './catalogue'
export * from './types'
