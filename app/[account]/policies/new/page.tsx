export { NewPolicyScreen as default } from '@/components/policies/new-policy-screen'
