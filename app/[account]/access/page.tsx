export { AccessScreen as default } from '@/components/access/access-screen'
