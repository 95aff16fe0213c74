export { CertificatesScreen as default } from '@/components/certificates/certificates-screen'
